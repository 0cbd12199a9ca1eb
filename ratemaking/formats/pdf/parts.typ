// Tables, charts and listings.
#let accent = rgb("#1F4E79")
#let grey = rgb("#555555")

// A mark hangs outside its number, so that the digits of a column still line up.
#let hung(mark) = box(width: 0pt, align(left, box(width: 10pt, mark)))

#let marked(value, mark) = {
  if mark == "" { value }
  else if mark == "fitted" { emph(value) }
  else if mark == "typed" { value + hung(super(typographic: false, size: 0.7em)[T]) }
  else if mark == "assumed" { value + hung(super(typographic: false, size: 0.7em)[A]) }
  else if mark == "excluded" { text(fill: grey, strike(value)) + hung("*") }
  else if mark == "dropped" { "[" + value + hung("]") }
  else { value }
}

#let key = text(7.5pt, (
  marked("typed", "typed"), marked("assumed", "assumed"), marked("fitted", "fitted"),
  marked("excluded", "excluded"), marked("dropped", "dropped"),
).join(h(14pt)))

#let caption(title) = block(sticky: true, above: 0pt, below: 5pt, text(10pt, weight: "bold", title))

// A long table repeats its title on each page.
#let exhibit-table(part, long: false) = {
  set text(part.size * 1pt)
  set par(leading: 0.4em)
  let head = if long { (table.cell(colspan: part.widths.len(), text(10pt, strong(part.title))),) } else { () }
  head.push(table.hline(stroke: 0.7pt))
  if part.headings != () { head += ("", part.stub, ..part.headings).map(strong) }
  if part.formulas != () { head += ("", "", ..part.formulas).map(formula => text(7.5pt, fill: grey, formula)) }
  let above = int(long) + int(part.headings != ()) + int(part.formulas != ())
  let cells = for row in part.rows {
    let label = if row.formula == "" { row.label } else { row.label + h(6pt, weak: true) + " " + box(text(0.9em, fill: grey, row.formula)) }
    let line = (row.line, label, ..row.cells.map(((value, mark)) => marked(value, mark)))
    if row.style == "total" { (table.hline(stroke: 0.3pt + grey),) }
    if row.style == "result" { line.map(strong) } else { line }
  }
  let spaced(y) = y >= above and part.rows.at(y - above).style == "break"
  let padding = if part.rows.len() > 28 { 2.8pt } else { 0.38em }
  if not long { caption(part.title) }
  table(
    columns: part.widths.map(width => width * 1pt),
    stroke: none,
    align: (x, y) => if y < above { bottom } else { top } + if x < 2 { left } else { right },
    inset: (x, y) => (
      left: 0pt, right: if x > 1 { 5pt } else { 0pt }, top: padding + if spaced(y) { 5pt } else { 0pt }, bottom: padding,
    ),
    ..if above > 0 { (table.header(..head, table.hline(stroke: 0.4pt)),) } else { head },
    ..cells,
    table.hline(stroke: 0.7pt),
  )
  for note in part.notes { block(above: 5pt, below: 0pt, text(8pt, fill: grey, note)) }
}

// Narrow tables stand side by side. A table is kept whole if it fits on a page.
#let exhibit-tables(parts, width, height) = {
  let gap = 18
  let needs(part) = calc.max(part.widths.sum(), calc.min(part.title.clusters().len() * 5, width), if part.notes == () { 0 } else { 230 })
  // Rows with long labels wrap.
  let depth(row) = calc.ceil((row.label.clusters().len() + row.formula.clusters().len() + 1) / 45)
  let long(part) = part.rows.map(depth).sum(default: 0) * 12.2pt + 50pt + part.notes.len() * 18pt > height
  let lines = ()
  let size = calc.min(..parts.map(part => part.size), 10)
  for part in parts {
    part.size = size
    let joins = lines != () and not long(part) and not long(lines.last().last())
    if joins and lines.last().map(other => needs(other) + gap).sum() + needs(part) <= width {
      lines.last().push(part)
    } else { lines.push((part,)) }
  }
  for line in lines {
    block(above: 14pt, below: 14pt, breakable: long(line.first()), width: 100%, if line.len() == 1 {
      exhibit-table(line.first(), long: long(line.first()))
    } else {
      grid(columns: line.map(part => needs(part) * 1pt), column-gutter: gap * 1pt, ..line.map(exhibit-table))
    })
  }
}

#let draw(shape) = {
  let point((x, y)) = (x * 1pt, y * 1pt)
  if shape.kind == "line" {
    let (first, ..rest) = shape.points.map(point)
    let stroke = (paint: rgb(shape.colour), thickness: shape.width * 1pt, dash: shape.dash, join: "round")
    place(top + left, curve(stroke: stroke, curve.move(first), ..rest.map(curve.line)))
  } else if shape.kind == "patch" {
    let fill = rgb(shape.colour).transparentize(100% - shape.opacity * 100%)
    let stroke = if shape.edge != none { 0.6pt + rgb(shape.edge) }
    place(top + left, polygon(fill: fill, stroke: stroke, ..shape.points.map(point)))
  } else {
    // Each caption is set in a box that is placed by its anchor.
    let (x, y) = point(shape.at)
    let (width, height) = (shape.width * 1pt, 48pt)
    let (alignment, dx, dy) = (
      center: (center + horizon, width / 2, height / 2),
      right: (right + horizon, width, height / 2),
      below: (center + top, width / 2, 0pt),
    ).at(shape.align)
    let body = box(width: width, height: height, align(alignment, shape.text))
    place(top + left, dx: x - dx, dy: y - dy, if shape.turned { rotate(-90deg, body) } else { body })
  }
}

#let chart(drawing) = block(above: 16pt, below: 14pt, breakable: false, width: drawing.width * 1pt, {
  caption(drawing.title)
  set text(8pt)
  set par(leading: 0.3em)
  block(width: 100%, height: drawing.height * 1pt, below: 5pt, for shape in drawing.shapes { draw(shape) })
  set par(leading: 0.7em)
  align(center, drawing.legend.map(entry => box({
    box(width: 22pt, height: 6pt, for shape in entry.shapes { draw(shape) })
    entry.name
  })).join(h(10pt, weak: true) + " "))
})

#let listing(part) = {
  heading(level: 2, outlined: not part.title.starts-with("Thread "), part.title)
  set text(9.5pt)
  set par(leading: 0.45em)
  if part.rows == () { par(text(fill: grey, part.empty)) } else if part.shares.len() == 1 {
    list(spacing: 7pt, ..part.rows.flatten())
  } else {
    table(
      columns: part.shares.map(share => share * 1fr),
      stroke: (x, y) => (bottom: 0.3pt + luma(190)),
      inset: (left: 0pt, right: 6pt, y: 3.5pt),
      ..if part.headings != () { (table.header(..part.headings.map(strong), table.hline(stroke: 0.6pt)),) },
      ..part.rows.flatten(),
    )
  }
}
