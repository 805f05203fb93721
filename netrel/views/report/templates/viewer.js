// Pans and zooms the pictures that lie on top of each other in `layers`. While they move, one transform
// shifts what is painted already. They are painted anew, with another viewBox, once they have come to rest.
function viewer(layers, onClick) {
  const REST_MS = 150, MOST_PIXELS_PER_POINT = 30, LEGIBLE_SCALE = 1.2, CLEAR_PIXELS = 180;
  const frame = layers.parentElement, pointers = new Map();
  let whole, box, painted, resting, travel = 0, pressed = null;

  const scaleOf = own => Math.min(frame.clientWidth / own.width, frame.clientHeight / own.height);
  const scale = () => scaleOf(box);
  const middleOf = own => ({ x: own.x + own.width / 2, y: own.y + own.height / 2 });

  function inPicture({ clientX, clientY }) {
    const screen = middleOf(frame.getBoundingClientRect()), middle = middleOf(box), unit = scale();
    return { x: middle.x + (clientX - screen.x) / unit, y: middle.y + (clientY - screen.y) / unit };
  }

  function paint(shown = box) {
    clearTimeout(resting);
    painted = { ...shown };
    layers.style.transform = "";
    for (const svg of layers.children) svg.setAttribute("viewBox", `${shown.x} ${shown.y} ${shown.width} ${shown.height}`);
  }

  function move() {
    const from = middleOf(painted), to = middleOf(box), unit = scale();
    const shift = `${(from.x - to.x) * unit}px, ${(from.y - to.y) * unit}px`;
    layers.style.transform = `translate(${shift}) scale(${painted.width / box.width})`;
    clearTimeout(resting);
    resting = setTimeout(paint, REST_MS);
  }

  function zoom(factor, about = middleOf(box)) {
    factor = Math.min(Math.max(factor, box.width / whole.width / 1.01), MOST_PIXELS_PER_POINT / scale());
    box = {
      x: about.x - (about.x - box.x) / factor, y: about.y - (about.y - box.y) / factor,
      width: box.width / factor, height: box.height / factor,
    };
    move();
  }

  // Come close enough to make out these rectangles, as far as they all still fit.
  function reveal(areas) {
    box = { ...whole };
    if (areas.length) {
      const area = areas.reduce(union), side = Math.max(area.width, area.height);
      const wanted = Math.max(LEGIBLE_SCALE, Math.min(CLEAR_PIXELS / side, 3 * LEGIBLE_SCALE));
      const factor = Math.min(wanted, 0.85 * scaleOf(area)) / scale();
      if (factor > 1.4) {
        zoom(factor);
        const centre = middleOf(area);
        box = { ...box, x: centre.x - box.width / 2, y: centre.y - box.height / 2 };
      }
    }
    paint();
  }

  // Take on a picture whose whole extent is `extent`. A reader who has zoomed in stays at that place.
  function adopt(extent) {
    if (!whole || box.width >= whole.width) box = { ...extent };
    whole = extent;
    paint();
  }

  frame.addEventListener("pointerdown", event => {
    if (event.button) return;
    pointers.set(event.pointerId, event);
    [travel, pressed] = [pointers.size > 1 ? Infinity : 0, event.target];
    frame.setPointerCapture(event.pointerId);
  });
  frame.addEventListener("pointermove", event => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find(own => own !== event);
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    travel += apart(event, last);
    if (other) return zoom(apart(event, other) / (apart(last, other) || 1), inPicture(other));
    const unit = scale();
    box.x -= (event.clientX - last.clientX) / unit;
    box.y -= (event.clientY - last.clientY) / unit;
    move();
  });
  frame.addEventListener("pointerup", event => {
    if (pointers.delete(event.pointerId) && travel < 5) onClick(pressed, inPicture(event), scale());
  });
  frame.addEventListener("pointercancel", event => pointers.delete(event.pointerId));
  frame.addEventListener("wheel", event => {
    if (event.deltaY > 0 && box.width >= whole.width && !event.ctrlKey) return; // then the page scrolls on
    event.preventDefault();
    const steps = Math.max(-50, Math.min(50, event.deltaY * (event.deltaMode ? 16 : 1)));
    zoom(Math.exp(-steps / 200), inPicture(event));
  }, { passive: false });
  document.getElementById("zoom-in").addEventListener("click", () => zoom(1.5));
  document.getElementById("zoom-out").addEventListener("click", () => zoom(1 / 1.5));
  addEventListener("beforeprint", () => paint(whole));
  addEventListener("afterprint", () => paint());
  return { reveal, adopt };
}

function union(a, b) {
  const x = Math.min(a.x, b.x), y = Math.min(a.y, b.y);
  const right = Math.max(a.x + a.width, b.x + b.width), bottom = Math.max(a.y + a.height, b.y + b.height);
  return { x, y, width: right - x, height: bottom - y };
}
