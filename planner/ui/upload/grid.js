// Draws a page of the user's sheet, with a list at the head of each column and of each row.
// The user's text only ever goes into textContent and attributes.

const drawn = new WeakMap();

function add(parent, tag, text = "", className = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

function addList(parent, label, options, value, choose) {
  const list = add(parent, "select");
  list.setAttribute("aria-label", label);
  for (const [name, text] of options) list.add(new Option(text, name, false, name === value));
  list.addEventListener("change", () => choose(list.value));
  return list;
}

function drawHead(table, data, report) {
  const row = add(add(table, "thead"), "tr");
  add(row, "th", "Row", "outcome");
  for (const name of data.figures) add(row, "th", name, "figure");
  const fields = [...data.fields].sort((a, b) => a[1].localeCompare(b[1]));
  for (const { position, letter, heading, field, doubtful } of data.columns) {
    const cell = add(row, "th", "", field ? "used" : doubtful ? "doubtful" : "unused");
    const options = [["", doubtful ? "Not used, may matter" : "Not used"], ...fields];
    addList(cell, `Read ${heading} as`, options, field, (value) =>
      report({ column: position, value }),
    );
    const title = add(cell, "div", "", "heading");
    add(title, "span", letter, "label");
    title.append(heading);
    title.title = heading;
  }
}

function drawRow(body, data, { number, outcome, note, warning, fixed, figures, cells }, report) {
  const row = add(body, "tr", "", outcome === "Left out" ? "left-out" : "");
  const head = add(row, "th", "", warning ? "outcome doubtful" : "outcome");
  add(head, "span", number, "label");
  const options = [...new Set([outcome, "Read", "Left out"])].map((name) => [name, name]);
  const list = addList(head, `Row ${number}`, options, outcome, (value) =>
    report({ row: number, value }),
  );
  list.disabled = fixed;
  if (warning) add(head, "span", "⚠", "sign").title = warning;
  if (note) add(head, "div", note, "note");
  for (const text of figures) add(row, "td", text, "figure");
  for (const { position, field } of data.columns) {
    const text = cells[position];
    const isPhrase = text.includes(" ") && text.length > 20 && text.length <= 80;
    add(row, "td", text, !field ? "unused" : isPhrase ? "phrase" : "").title = text;
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const sheet = parentElement.querySelector(".sheet");
  const now = JSON.stringify(data);
  const before = drawn.get(sheet);
  if (now === before?.text) return;
  const first = data.rows[0]?.number;
  drawn.set(sheet, { text: now, first });
  const report = (change) => setTriggerValue("change", change);
  const focused = sheet.contains(document.activeElement) && document.activeElement.ariaLabel;
  const table = document.createElement("table");
  drawHead(table, data, report);
  const body = add(table, "tbody");
  for (const row of data.rows) drawRow(body, data, row, report);
  sheet.replaceChildren(table);
  if (first !== before?.first) sheet.scrollTop = 0;
  const lists = [...sheet.querySelectorAll("select")];
  lists.find((list) => list.ariaLabel === focused)?.focus({ preventScroll: true });
}
