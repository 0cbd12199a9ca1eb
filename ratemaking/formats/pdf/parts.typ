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

// A cell is text, text with its mark, or the lines of several rows.
#let shown(cell) = {
  if type(cell) == str { cell } else if type(cell) == array { marked(..cell) } else { cell.lines.map(shown).join("\n") }
}

#let key = text(7.5pt, (
  marked("typed", "typed"), marked("assumed", "assumed"), marked("fitted", "fitted"),
  marked("excluded", "excluded"), marked("dropped", "dropped"),
).join(h(14pt)))

#let caption(title) = block(sticky: true, above: 0pt, below: 4pt, text(9.5pt, weight: "bold", title))

// A long table repeats its title on each page.
#let exhibit-table(part) = {
  set text(part.size * 1pt)
  // The lines of a merged row are as far apart as rows are.
  set par(leading: if part.merged { 0.64em } else { 0.4em })
  let head = ()
  if part.long { head.push(table.cell(colspan: part.widths.len(), inset: (x: 0pt, top: 0pt, bottom: 4pt), text(9.5pt, strong(part.title)))) }
  head.push(table.hline(stroke: 0.7pt))
  if part.headings != () { head += ("", part.stub, ..part.headings).map(strong) }
  if part.formulas != () { head += ("", "", ..part.formulas).map(formula => text(0.85em, fill: grey, formula)) }
  let above = int(part.long) + int(part.headings != ()) + int(part.formulas != ())
  let cells = for row in part.rows {
    let label = row.label
    if row.formula != "" { label += h(6pt, weak: true) + " " + box(text(0.9em, fill: grey, row.formula)) }
    let line = (row.line, label, ..row.cells.map(shown))
    if row.style == "total" { (table.hline(stroke: 0.3pt + grey),) }
    if row.style == "result" { line.map(strong) } else { line }
  }
  let spaced(y) = y >= above and part.rows.at(y - above).style == "break"
  if not part.long { caption(part.title) }
  table(
    columns: part.widths.map(width => width * 1pt),
    stroke: none,
    align: (x, y) => if y < above { bottom } else { top } + if part.words.at(x) { left } else { right },
    inset: (x, y) => (
      left: if x > 1 and part.words.at(x) { 0.8em } else if x > 1 and y < above { 0.25em } else { 0pt },
      right: if x > 1 { 0.55em } else { 0pt },
      top: 0.32em + if spaced(y) { 4pt } else { 0pt },
      bottom: 0.32em,
    ),
    ..if above > 0 { (table.header(..head, table.hline(stroke: 0.4pt)),) } else { head },
    ..cells,
    table.hline(stroke: 0.7pt),
  )
  set par(leading: 0.4em)
  for note in part.notes { block(above: 4.5pt, below: 0pt, text(7.5pt, fill: grey, note)) }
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

#let chart(drawing) = {
  caption(drawing.title)
  set text(7.5pt)
  set par(leading: 0.3em)
  block(width: 100%, height: drawing.height * 1pt, below: 3pt, for shape in drawing.shapes { draw(shape) })
  set par(leading: 0.6em)
  align(center, drawing.legend.map(entry => box({
    box(width: 22pt, height: 6pt, for shape in entry.shapes { draw(shape) })
    entry.name
  })).join(h(10pt, weak: true) + " "))
}

// A tier stays on one page, unless it has a long table.
#let tier(stacks) = {
  let gap = 11pt
  let stacked(stack) = for part in stack.parts {
    let body = if part.kind == "table" { exhibit-table(part) } else { chart(part) }
    block(above: gap, below: gap, width: 100%, breakable: part.long, body)
  }
  if stacks.len() == 1 { return stacked(stacks.first()) }
  let long = stacks.any(stack => stack.parts.any(part => part.long))
  let widths = stacks.map(stack => stack.width * 1pt)
  block(above: gap, below: gap, breakable: long, grid(columns: widths, column-gutter: 1fr, ..stacks.map(stacked)))
}

// The actuary's own text. A line that was ended by hand stays so.
#let own-words(paragraphs) = for paragraph in paragraphs { par(paragraph) }

#let listing(part, running) = {
  heading(level: 2, outlined: not part.title.starts-with("Thread "), supplement: running, part.title)
  set text(8.5pt)
  set par(leading: 0.45em)
  if part.rows == () { par(text(fill: grey, part.empty)) } else if part.shares.len() == 1 {
    list(spacing: 6pt, ..part.rows.flatten())
  } else {
    table(
      columns: part.shares.map(share => share * 1fr),
      stroke: (x, y) => (bottom: 0.3pt + luma(190)),
      inset: (left: 0pt, right: 6pt, y: 2.9pt),
      ..if part.headings != () { (table.header(..part.headings.map(strong), table.hline(stroke: 0.6pt)),) },
      ..part.rows.flatten(),
    )
  }
}
