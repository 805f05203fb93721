// Where the nodes and cables of a picture lie, in the units of its viewBox. Each is measured once, when needed.
function shapesOf(svg) {
  const SHAPES = "path, polyline, line, polygon, rect, circle, ellipse", REACH_PIXELS = 12;
  const { x, y, width, height } = svg.viewBox.baseVal, measured = new Map();

  function measure(id) {
    const mark = svg.getElementById(id), shape = mark?.matches(SHAPES) ? mark : mark?.querySelector(SHAPES);
    if (!shape) return null;
    let matrix = new DOMMatrix();
    for (let own = shape; own !== svg; own = own.parentNode) {
      const transform = own.transform.baseVal.consolidate();
      if (transform) matrix = DOMMatrix.fromMatrix(transform.matrix).multiply(matrix);
    }
    const box = shape.getBBox();
    const corners = [[box.x, box.y], [box.x + box.width, box.y + box.height]].map(([x, y]) => {
      const corner = matrix.transformPoint({ x, y });
      return { x: corner.x, y: corner.y, width: 0, height: 0 };
    });
    return { shape, matrix, area: union(...corners) };
  }

  function of(id) {
    if (!measured.has(id)) measured.set(id, measure(id));
    return measured.get(id);
  }

  // The cable nearest to a click, so that a thin one need not be hit.
  function nearest(ids, point, pixelsPerUnit) {
    let best = null, least = REACH_PIXELS / pixelsPerUnit;
    for (const id of ids) {
      const { shape, matrix, area } = of(id) ?? {};
      if (!shape) continue;
      const beside = Math.max(area.x - point.x, point.x - area.x - area.width);
      if (Math.max(beside, area.y - point.y, point.y - area.y - area.height) > least) continue;
      const length = shape.getTotalLength(), steps = Math.min(Math.ceil(length * pixelsPerUnit) + 1, 2000);
      for (let step = 0; step <= steps; step++) {
        const { x, y } = shape.getPointAtLength(length * step / steps), on = matrix.transformPoint({ x, y });
        const distance = Math.hypot(on.x - point.x, on.y - point.y);
        if (distance < least) [best, least] = [id, distance];
      }
    }
    return best;
  }

  // A bare copy of a mark's line or outline, to be laid over the picture.
  function traced(id, style) {
    const { shape, matrix } = of(id), copy = shape.cloneNode();
    for (const name of ["id", "style", "stroke-dasharray"]) copy.removeAttribute(name);
    copy.setAttribute("transform", matrix.toString());
    copy.setAttribute("class", style);
    copy.dataset.mark = id;
    return copy;
  }

  return { svg, extent: { x, y, width, height }, of, nearest, traced };
}
