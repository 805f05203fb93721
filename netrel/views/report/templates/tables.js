// The ranking sorts by a click on a header, and filters by name.
function sortable(table) {
  const body = table.tBodies[0], headers = [...table.tHead.rows[0].cells];
  const alphabet = new Intl.Collator(undefined, { numeric: true });
  const number = cell => {
    const value = cell.dataset.value === "inf" ? Infinity : Number(cell.dataset.value);
    return Number.isNaN(value) ? -1 : value;
  };
  headers.forEach((header, column) => header.addEventListener("click", () => {
    const numeric = header.classList.contains("n"), before = header.getAttribute("aria-sort");
    const sign = (before ? before === "ascending" : numeric) ? -1 : 1;
    const order = (a, b) => numeric
      ? (number(a) > number(b)) - (number(a) < number(b))
      : alphabet.compare(a.textContent, b.textContent);
    headers.forEach(other => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", sign < 0 ? "descending" : "ascending");
    body.append(...[...body.rows].sort((a, b) => sign * order(a.cells[column], b.cells[column])));
  }));
  table.tHead.addEventListener("keydown", event => event.key === "Enter" && event.target.click());

  const note = table.parentElement.nextElementSibling, unfiltered = note?.textContent;
  document.getElementById("filter")?.addEventListener("input", event => {
    const wanted = event.target.value.trim().toLowerCase(), rows = [...body.rows];
    for (const row of rows) row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
    const hidden = rows.filter(row => row.hidden).length;
    note.textContent = hidden ? `The search hides ${figure(hidden)} of ${figure(rows.length)} rows.` : unfiltered;
  });
}
