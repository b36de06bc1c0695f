const words = new Intl.Collator(undefined, {numeric: true})

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties))
}

export function render({model}) {
  const box = document.createElement("div")
  const frame = add(box, "div", {className: "frame", tabIndex: 0, role: "group"})
  const table = add(frame, "table", {ariaLabel: model.label, className: model.wrap ? "wrap" : ""})
  const [head, body] = [add(add(table, "thead"), "tr"), add(table, "tbody")]
  const pager = add(box, "div", {className: "pager"})
  const place = add(pager, "span")
  const [back, on] = [["Previous", -1], ["Next", 1]].map(([textContent, step]) =>
    add(pager, "button", {textContent, onclick: () => { page += step; fill() }}))
  let order = [], page = 0

  const look = ({digits, marked}) => `${digits === null ? "" : "number"} ${marked ? "marked" : ""}`
  const mark = () => {
    for (const line of body.children) line.ariaCurrent = `${line.row === model.selected}`
  }
  const fill = () => {
    const {columns, rows} = model.content, start = page * model.page_size
    const shown = order.slice(start, start + model.page_size)
    body.replaceChildren()
    for (const row of shown) {
      const line = add(body, "tr", {row})
      rows[row].forEach((value, k) => {
        const text = columns[k].digits === null ? value : value.toFixed(columns[k].digits)
        add(line, "td", {textContent: text, title: text, className: look(columns[k])})
      })
      if (model.selected === null) continue
      line.tabIndex = 0
      line.onclick = () => { model.selected = row }
      line.onkeydown = ({key}) => { if (key === "Enter") line.click() }
    }
    mark()
    place.textContent = `${start + 1} to ${start + shown.length} of ${rows.length}`
    back.disabled = !page
    on.disabled = start + shown.length >= rows.length
  }
  const sort = (k) => {
    const {columns, rows} = model.content, numbers = columns[k].digits !== null
    const was = head.children[k].ariaSort
    const down = was ? was === "ascending" : numbers
    const compare = numbers ? (a, b) => a - b : words.compare
    order.sort((a, b) => (down ? -1 : 1) * compare(rows[a][k], rows[b][k]) || a - b)
    for (const header of head.children) header.ariaSort = null
    head.children[k].ariaSort = down ? "descending" : "ascending"
    page = 0
    fill()
  }
  const start = () => {
    const {columns, rows} = model.content
    head.replaceChildren()
    columns.forEach((column, k) => {
      const header = add(head, "th", {scope: "col", className: look(column)})
      if (model.sortable) add(header, "button", {textContent: column.title, onclick: () => sort(k)})
      else header.textContent = column.title
    })
    order = [...rows.keys()]
    page = 0
    box.hidden = !rows.length
    pager.hidden = rows.length <= model.page_size
    fill()
  }
  model.on("content", start)
  model.on("selected", mark)
  start()
  return box
}
