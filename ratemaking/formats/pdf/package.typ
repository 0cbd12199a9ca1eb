// The exhibit package. All that it prints arrives as JSON strings, which are shown and never evaluated.
#import "parts.typ": accent, chart, exhibit-tables, grey, key, listing

#let package = json(bytes(sys.inputs.package))

#let header(part: none) = {
  set text(8.5pt, fill: grey)
  set par(leading: 0.35em)
  let status = if package.draft { text(weight: "bold", fill: rgb("#9A1B1B"), package.status) } else { package.status }
  grid(
    columns: (1fr, auto), column-gutter: 16pt, align: (bottom, bottom + right), inset: (bottom: 4pt),
    package.short_name, if part == none { status } else [#part · #status], grid.hline(stroke: 0.4pt + grey),
  )
}

#let footer(legend: none) = context {
  set text(8.5pt, fill: grey)
  let number = if page.numbering == "i" { counter(page).display("i") } else { counter(page).display("1 of 1", both: true) }
  grid(columns: (auto, 1fr, auto), column-gutter: 12pt, package.revision, align(center, legend), [Page #number])
}

#set document(title: package.name, description: package.revision)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", number-width: "tabular", hyphenate: false, ligatures: false)
#set page(
  paper: "us-letter",
  margin: (x: 54pt, top: 62pt, bottom: 56pt),
  numbering: "i",
  header: header(),
  footer: footer(),
)
#show heading.where(level: 1): set text(15pt, fill: accent)
#show heading.where(level: 1): set block(below: 12pt)
#show heading.where(level: 2): set text(12pt, fill: accent)
#show heading.where(level: 2): set block(above: 18pt, below: 8pt)

#v(1fr)
#par(text(13pt, fill: grey)[Workers’ compensation rate filing])
#block(above: 14pt, below: 16pt, text(26pt, weight: "bold", fill: accent, package.name))
#par(text(15pt, package.subject))
#line(length: 100%, stroke: 1pt + accent)
#grid(
  columns: (110pt, 1fr), row-gutter: 10pt,
  ..package.facts.map(((label, value)) => (text(fill: grey, label), value)).flatten(),
)
#if package.draft {
  block(above: 30pt, stroke: 1.2pt + rgb("#9A1B1B"), inset: 10pt, text(18pt, weight: "bold", fill: rgb("#9A1B1B"))[DRAFT])
}
#v(2fr)
#pagebreak()

#show outline.entry.where(level: 1): set block(above: 10pt)
#outline(title: "Contents", depth: 2, indent: 14pt)
#pagebreak()

= Method
#for (title, paragraphs) in package.method {
  heading(level: 2, outlined: false, title)
  for paragraph in paragraphs { par(paragraph) }
}

// Page 1 is page 1.
#set page(numbering: "1")
#counter(page).update(1)

// Each titled section has pages of its own, whose headers say what they continue.
#for exhibit in package.exhibits {
  let runs = ()
  for section in exhibit.sections {
    if runs != () and section.title == "" { runs.last().push(section) } else { runs.push((section,)) }
  }
  for (n, run) in runs.enumerate() {
    page(flipped: exhibit.turned, header: header(part: run.first().running_title), footer: footer(legend: key), {
      if n == 0 { heading(level: 1, exhibit.title) }
      for section in run {
        if section.title != "" { heading(level: 2, section.title) }
        exhibit-tables(section.tables, exhibit.width, if exhibit.turned { 430pt } else { 610pt })
        for drawing in section.charts { chart(drawing) }
      }
    })
  }
}

#for (title, listings) in package.appendices {
  pagebreak(weak: true)
  heading(level: 1, title)
  for part in listings { listing(part) }
}
