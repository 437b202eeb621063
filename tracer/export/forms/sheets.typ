// The pages of worksheets. pdf.py gives the data, with lengths in millimetres.
#let data = json(bytes(sys.inputs.data))
#let (width, height) = data.page
#let (across, down) = data.room
#let mono = "DejaVu Sans Mono"
#let rule = 0.5pt + luma(45%)
// A table with more rows may run on to the next page.
#let most-rows-kept-together = 16

#set document(title: data.sheets.first().title, date: none)
#set text(font: "DejaVu Sans", size: 8.5pt, ligatures: false)
#set par(spacing: 0.75em, leading: 0.5em)
#set page(
  width: width * 1mm,
  height: height * 1mm,
  margin: (
    left: data.margin * 1mm,
    top: data.margin * 1mm,
    right: (width - across - data.margin) * 1mm,
    bottom: (height - down - data.margin) * 1mm,
  ),
  footer-descent: 2mm,
)

#let label(words) = block(above: 3mm, below: 1.6mm, sticky: true, strong(words))

#let boxes(each) = block(above: 3mm, breakable: each.rows * each.lines > most-rows-kept-together, {
  label(each.title)
  {
    set text(size: 8.5pt * each.scale)
    table(
      columns: each.widths.map(width => width * 1mm),
      rows: (5mm, (2.5 + 3.5 * each.lines) * 1mm),
      align: center + horizon,
      inset: 0.3mm,
      stroke: rule,
      table.header(..each.headings.map(words => table.cell(fill: rgb(data.shades.heading), words))),
      ..each.cells.map(cell => table.cell(
        fill: if cell.asked { rgb(data.shades.answer) },
        if cell.kind == "genes" { text(font: mono, cell.text) } else { cell.text },
      )),
    )
  }
  for note in each.notes { par(note) }
})

#for sheet in data.sheets {
  pagebreak(weak: true, to: if data.two_sided { "odd" })
  set page(footer: context text(size: 7pt, fill: luma(35%))[
    #box(sheet.name) #h(1fr) #sheet.code, page #counter(page).display()
  ])
  counter(page).update(1)
  block(below: 5mm, text(size: 12pt, strong(sheet.title)))
  block(width: 100%, inset: (bottom: 1.5mm), below: 2mm, stroke: (bottom: rule))[
    #strong(data.labels.name + ":") #box(text(size: 10pt, sheet.name))
    #h(1fr) #box[#strong(data.labels.code + ":") #sheet.code]
  ]
  for section in sheet.sections {
    if section.heading != "" and section.lines.len() > 0 { label(section.heading) }
    for line in section.lines { par(line) }
    for each in section.tables { boxes(each) }
    if section.small_print.len() > 0 {
      block(above: 2mm, text(font: mono, size: 5pt, fill: luma(44%), section.small_print.join("\n")))
    }
  }
}
