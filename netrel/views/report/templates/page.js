"use strict";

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
  document.getElementById("filter")?.addEventListener("input", event => {
    const wanted = event.target.value.trim().toLowerCase();
    for (const row of body.rows) row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
  });
}

// Pan and zoom move the picture's viewBox.
function viewer(svg, onClick) {
  const whole = svg.getAttribute("viewBox"), box = svg.viewBox.baseVal, fullWidth = box.width;
  const pointers = new Map();
  const scale = () => svg.getScreenCTM().a;
  const inPicture = (x, y) => new DOMPoint(x, y).matrixTransform(svg.getScreenCTM().inverse());
  const reset = () => svg.setAttribute("viewBox", whole);
  const middle = () => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
  let travel = 0, pressed = null, beforePrint = whole;

  function zoom(factor, about = middle()) {
    factor = Math.min(Math.max(factor, box.width / fullWidth / 1.01), 8 / scale());
    box.x = about.x - (about.x - box.x) / factor;
    box.y = about.y - (about.y - box.y) / factor;
    box.width /= factor;
    box.height /= factor;
  }

  // Come close enough to read these marks, as far as they all still fit.
  function reveal(marks) {
    reset();
    if (!marks.length || scale() > 0.85) return;
    const boxes = marks.map(mark => mark.getBoundingClientRect()), frame = svg.getBoundingClientRect();
    const [left, top] = ["left", "top"].map(side => Math.min(...boxes.map(own => own[side])));
    const [right, bottom] = ["right", "bottom"].map(side => Math.max(...boxes.map(own => own[side])));
    const factor = Math.min(1.2 / scale(), 0.85 * frame.width / (right - left), 0.85 * frame.height / (bottom - top));
    if (factor <= 1) return;
    const centre = inPicture((left + right) / 2, (top + bottom) / 2);
    zoom(factor);
    box.x = centre.x - box.width / 2;
    box.y = centre.y - box.height / 2;
  }

  svg.addEventListener("pointerdown", event => {
    if (event.button) return;
    pointers.set(event.pointerId, event);
    [travel, pressed] = [pointers.size > 1 ? Infinity : 0, event.target];
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", event => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find(own => own !== event);
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    travel += apart(event, last);
    if (other) return zoom(apart(event, other) / (apart(last, other) || 1), inPicture(other.clientX, other.clientY));
    const unit = scale();
    box.x -= (event.clientX - last.clientX) / unit;
    box.y -= (event.clientY - last.clientY) / unit;
  });
  svg.addEventListener("pointerup", event => pointers.delete(event.pointerId) && travel < 5 && onClick(pressed));
  svg.addEventListener("pointercancel", event => pointers.delete(event.pointerId));
  svg.addEventListener("wheel", event => {
    if (event.deltaY > 0 && box.width >= fullWidth && !event.ctrlKey) return; // then the page scrolls on
    event.preventDefault();
    const steps = Math.max(-50, Math.min(50, event.deltaY * (event.deltaMode ? 16 : 1)));
    zoom(Math.exp(-steps / 200), inPicture(event.clientX, event.clientY));
  }, { passive: false });
  document.getElementById("zoom-in").addEventListener("click", () => zoom(1.5));
  document.getElementById("zoom-out").addEventListener("click", () => zoom(1 / 1.5));
  addEventListener("beforeprint", () => { beforePrint = svg.getAttribute("viewBox"); reset(); });
  addEventListener("afterprint", () => svg.setAttribute("viewBox", beforePrint));
  return reveal;
}

// A row names its components by number, and `marks` gives each one's shapes in the picture.
function linked(svg, marks) {
  const rows = [...document.querySelectorAll("tr[data-parts]")];
  const caption = document.getElementById("chosen"), advice = caption.textContent;
  const partsOf = row => row.dataset.parts.trim();
  let chosen = null;

  function choose(parts) {
    chosen = parts === chosen ? null : parts;
    svg.querySelectorAll(".highlighted, .near").forEach(mark => mark.classList.remove("highlighted", "near"));
    const shapes = (kind, style) => (chosen?.split(" ") ?? [])
      .flatMap(part => marks[part][kind].map(id => document.getElementById(id)))
      .map(mark => (mark.classList.add(style), mark));
    const shown = [...shapes("own", "highlighted"), ...shapes("near", "near")];
    svg.classList.toggle("focused", shown.length > 0);
    rows.forEach(row => row.classList.toggle("selected", partsOf(row) === chosen));
    const row = rows.find(own => partsOf(own) === chosen);
    caption.textContent = row ? `Highlighted: ${row.cells[0].textContent}` : advice;
    return shown;
  }

  const reveal = viewer(svg, target => {
    const id = target.closest("[id^=cable-], [id^=node-]")?.id.replace("-label", "");
    const part = id?.startsWith("cable-") ? id.slice(6) : String(marks.findIndex(own => own.own[0] === id));
    choose(id && part !== "-1" ? part : null);
    const row = document.querySelector("#ranking tr.selected");
    row?.closest(".scroll").scrollTo({ top: row.offsetTop - 80 });
  });
  rows.forEach(row => row.addEventListener("click", () => {
    reveal(choose(partsOf(row)));
    if (chosen) svg.parentElement.scrollIntoView({ block: "nearest" });
  }));
  const showAll = () => reveal(choose(null));
  document.getElementById("zoom-reset").addEventListener("click", showAll);
  addEventListener("keydown", event => event.key === "Escape" && showAll());
}

const ranking = document.getElementById("ranking"), picture = document.querySelector("figure svg");
if (ranking) sortable(ranking);
if (picture) linked(picture, JSON.parse(document.getElementById("marks").textContent));
