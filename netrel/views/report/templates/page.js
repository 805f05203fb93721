// Ties the picture to the tables and to the panel below it. A row names its components by number, and
// `parts` gives each one's name, the ids of its own marks, and a cable's ends.
function linked(layers, { parts, nodes, outages }) {
  const MOST_TOGETHER = 4; // a row with more components is a plan, and not a cut
  const overlay = document.getElementById("overlay"), panel = document.getElementById("chosen");
  const advice = [...panel.childNodes], planned = document.getElementById("planned")?.content.firstElementChild;
  const cables = parts.map((_, part) => `cable-${part}`).filter((id, part) => parts[part].own[0] === id);
  const pictures = { before: shapesOf(layers.firstElementChild) };
  if (planned) pictures.after = shapesOf(document.adoptNode(planned));
  let shapes = pictures.before, chosen = null;

  function element(tag, ...content) {
    const made = document.createElement(tag);
    made.append(...content);
    return made;
  }

  function explain(failed, groups) {
    const names = failed.length > MOST_TOGETHER
      ? counted(failed.length, "part") : failed.map(part => parts[part].name).join(" and ");
    const { ends } = parts[failed[0]], where = failed.length === 1 && ends ? ` (${nodes[ends[0]]} – ${nodes[ends[1]]})` : "";
    const subject = [element("strong", names), where];
    if (!groups) return [element("p", "Highlighted: ", ...subject)];
    if (failed.every(part => outages.idle.includes(part))) return [element("p", ...subject, " is out of service.")];
    const { sentence, lines } = described(outages, groups, nodes);
    const opening = shapes === pictures.after ? "Before the plan, a fault of " : "A fault of ";
    const items = lines.map((line, place) => {
      const item = element("li", element("span", line));
      item.style.color = colourOf(groups[place], groups);
      return item;
    });
    return [element("p", opening, ...subject, " ", sentence), element("ul", ...items)];
  }

  // Show what is chosen, and return the areas of the picture that it takes.
  function show() {
    const failed = chosen?.split(" ").map(Number) ?? [], drawn = id => shapes.of(id);
    const known = outages && failed.length && failed.length <= (outages.stages ? 1 : MOST_TOGETHER);
    const groups = known ? groupsOff(outages, failed) : null;
    const own = failed.flatMap(part => parts[part].own).filter(drawn);
    const off = (groups ?? []).map(group => {
      const layer = document.createElementNS(overlay.namespaceURI, "g");
      layer.style.color = colourOf(group, groups);
      layer.dataset.hours = group.hours ?? "";
      for (const id of group.nodes.map(node => `node-${node}`).filter(drawn)) layer.append(shapes.traced(id, "off"));
      return layer;
    });
    const marked = style => own.map(id => shapes.traced(id, style));
    overlay.replaceChildren(...marked("halo"), ...marked("highlighted"), ...off);
    layers.classList.toggle("focused", own.length > 0);
    panel.replaceChildren(...(failed.length ? explain(failed, groups) : advice));
    document.querySelectorAll("tr.selected").forEach(row => row.classList.remove("selected"));
    document.querySelectorAll(`tr[data-parts="${chosen}"]`).forEach(row => row.classList.add("selected"));
    const around = [...failed.flatMap(part => parts[part].ends ?? []), ...(groups ?? []).flatMap(group => group.nodes)];
    return [...own, ...around.map(node => `node-${node}`).filter(drawn)].map(id => shapes.of(id).area);
  }

  function choose(wanted) {
    chosen = wanted === chosen ? null : wanted;
    return show();
  }

  const view = viewer(layers, (target, point, pixelsPerUnit) => {
    const hit = target.closest("[id^=cable-], [id^=node-]")?.id.match(/^\w+-\d+/)?.[0];
    const partOf = id => id.startsWith("cable-") ? Number(id.slice(6)) : parts.findIndex(part => part.own[0] === id);
    const id = hit && partOf(hit) >= 0 ? hit : shapes.nearest(cables, point, pixelsPerUnit);
    choose(id && String(partOf(id)));
    const row = document.querySelector("#ranking tr.selected");
    row?.closest(".scroll")?.scrollTo({ top: row.offsetTop - 80 });
  });
  view.adopt(shapes.extent);

  document.addEventListener("click", event => {
    const row = event.target.closest("tr[data-parts]");
    if (!row) return;
    view.reveal(choose(row.dataset.parts));
    if (chosen) layers.parentElement.scrollIntoView({ block: "nearest" });
  });
  document.getElementById("plan")?.addEventListener("change", event => {
    const next = pictures[event.target.value];
    shapes.svg.replaceWith(next.svg); // the two have the same ids, so only one is in the page at a time
    shapes = next;
    view.adopt(shapes.extent);
    show();
  });
  const showAll = () => view.reveal(choose(null));
  document.getElementById("zoom-reset").addEventListener("click", showAll);
  addEventListener("keydown", event => event.key === "Escape" && showAll());
}

const ranking = document.getElementById("ranking"), layers = document.getElementById("layers");
if (ranking) sortable(ranking);
if (layers) linked(layers, JSON.parse(document.getElementById("marks").textContent));
