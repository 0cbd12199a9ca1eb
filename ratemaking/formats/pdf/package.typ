// The exhibit package. All that it prints arrives as JSON strings, which are shown and never evaluated.
#import "parts.typ": accent, grey, key, listing, own-words, tier

#let package = json(bytes(sys.inputs.package))
#let red-ink = rgb("#9A1B1B")

#let header(part: none) = {
  set text(8.5pt, fill: grey)
  set par(leading: 0.35em)
  let status = if package.draft { text(weight: "bold", fill: red-ink, package.status) } else { package.status }
  grid(
    columns: (1fr, auto), column-gutter: 16pt, align: (bottom, bottom + right), inset: (bottom: 4pt),
    package.short_name, if part == none { status } else [#part · #status], grid.hline(stroke: 0.4pt + grey),
  )
}

#let opening = if package.part != none { package.part.running_title }

// What the top of this page belongs to. Each heading carries that name as its supplement.
#let running-header = context {
  let parts = selector(heading)
  let earlier = query(parts.before(here())).at(-1, default: none)
  let next = query(parts.after(here())).at(0, default: none)
  let opens = next != none and next.location().page() == here().page() and next.location().position().y < 90pt
  header(part: if opens { next.supplement } else if earlier != none { earlier.supplement } else { opening })
}

#let titled(level, title, running, outlined: true) = {
  heading(level: level, outlined: outlined, supplement: running, title)
}

#let footer(legend: none) = context {
  set text(8.5pt, fill: grey)
  let number = if page.numbering == "i" { counter(page).display("i") } else { counter(page).display("1 of 1", both: true) }
  grid(columns: (auto, 1fr, auto), column-gutter: 12pt, package.revision, align(center, legend), [Page #number])
}

#set document(title: package.name, description: package.revision)
#set text(font: "Libertinus Serif", size: 10pt, lang: "en", number-width: "tabular", hyphenate: false, ligatures: false)
#set page(
  paper: "us-letter",
  margin: (x: 54pt, top: 58pt, bottom: 50pt),
  numbering: "i",
  header: header(),
  footer: footer(),
)
#set par(leading: 0.55em, spacing: 0.95em)
#show heading.where(level: 1): set text(14pt, fill: accent)
#show heading.where(level: 1): set block(above: 22pt, below: 9pt)
#show heading.where(level: 2): set text(11pt, fill: accent)
#show heading.where(level: 2): set block(above: 14pt, below: 7pt)

#let exhibit(each) = {
  // Its pages are set apart, and laid on these.
  if each.pages_apart > 0 {
    page(header: none, hide(titled(1, each.title, each.running_title)))
    for _ in range(1, each.pages_apart) { page(header: none)[] }
    return
  }
  if each.title != "" { titled(1, each.title, each.running_title) }
  if each.words != () { block(sticky: each.words_are_brief, own-words(each.words)) }
  for section in each.sections {
    let body = {
      if section.title != "" { titled(2, section.title, section.running_title, outlined: each.lists_sections) }
      for stacks in section.tiers { tier(stacks) }
    }
    if section.whole { block(breakable: false, above: 16pt, body) } else { body }
  }
}

// One part of a long exhibit, or else the whole package.
#show: whole => if package.part == none { whole } else {
  set page(header: running-header, footer: none)
  exhibit(package.part)
}

#v(if package.cover_summary == () { 50pt } else { 10pt })
#par(text(13pt, fill: grey, package.kind))
#block(above: 14pt, below: 16pt, text(package.name_size * 1pt, weight: "bold", fill: accent, package.name))
#grid(
  columns: (1fr, auto), align: horizon, text(15pt, package.subject),
  if package.draft { box(stroke: 1.2pt + red-ink, inset: 6pt, text(15pt, weight: "bold", fill: red-ink)[DRAFT]) },
)
#line(length: 100%, stroke: 1pt + accent)
#grid(
  columns: (110pt, 1fr), row-gutter: 8pt,
  ..package.facts.map(((label, value)) => (text(fill: grey, label), value)).flatten(),
  ..if package.signed { (pad(top: 14pt, text(fill: grey)[Signature]), pad(top: 21pt, line(length: 220pt, stroke: 0.4pt))) },
)

#if package.cover_summary != () {
  heading(outlined: false)[Summary]
  own-words(package.cover_summary)
}

// In two columns of about the same length.
#block(breakable: false, above: 24pt, {
  heading(outlined: false)[Contents]
  set text(9pt)
  show outline.entry: set block(above: 4.5pt)
  show outline.entry.where(level: 1): set text(weight: "bold")
  context {
    let entries = outline(title: none, depth: 2, indent: 10pt)
    let height = measure(entries, width: (package.width - 24) / 2 * 1pt).height
    block(height: height / 2 + 12pt, columns(2, gutter: 24pt, entries))
  }
  if package.left_out != "" { par(text(fill: grey, package.left_out)) }
})

// Page 1 is page 1.
#set page(numbering: "1", header: running-header, footer: footer(legend: key))
#counter(page).update(1)

// It has the page to itself. If it needs more, what follows fills the rest of the next.
#context {
  let page-one = exhibit(package.page_one)
  page-one
  if measure(page-one, width: package.width * 1pt).height <= package.height * 1pt { pagebreak(weak: true) }
}

#if package.later_summary != () {
  titled(1, "Summary", "Summary")
  own-words(package.later_summary)
}

#titled(1, "Method", "Method")
#for (title, paragraphs) in package.method {
  titled(2, title, "Method", outlined: false)
  for paragraph in paragraphs { par(paragraph) }
}

#for each in package.exhibits { exhibit(each) }

#for (title, listings) in package.appendices {
  titled(1, title, title)
  for part in listings { listing(part, title) }
}
