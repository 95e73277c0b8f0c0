// A panel drawn at the reader's width, which zooms along its horizontal axis.

/** The indices of a series' points within the range. A line keeps one more each side, to reach the frame. */
function visible(series, [from, to], strictly = series.mark === "points") {
  const { x } = series;
  const reach = (i, pick) => (strictly ? x[i] : pick(x[i - 1] ?? x[i], x[i], x[i + 1] ?? x[i]));
  return x.map((_, i) => i).filter((i) => x[i] != null && reach(i, Math.max) >= from && reach(i, Math.min) <= to);
}

/** The range that holds `values`, with a margin of this share. */
function padded(values, log, share) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value != null && (!log || value > 0)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [1, 2];
  const ratio = Math.max((high / low) ** share, 1.02);
  const margin = share * (high - low) || 0.1 * Math.abs(high) || 1;
  return log ? [low / ratio, high * ratio] : [low === 0 && high > 0 ? 0 : low - margin, high + margin];
}

function halfBar(panel, series) {
  const gap = series.x.length > 1 ? Math.abs(series.x[1] - series.x[0]) : 1;
  return series.mark === "bars" ? gap * (panel.x.scale === "categories" ? 0.35 : 0.5) : 0;
}

/** All that the panels show along the axis that they share. */
function wholeRange(panels) {
  const { range, scale, names } = panels[0].x;
  if (range) return range;
  if (scale === "categories") return [-0.5, Math.max(names.length, 1) - 0.5];
  const ends = (panel, s) => (s.mark === "bars" ? s.x.flatMap((x) => [x - halfBar(panel, s), x + halfBar(panel, s)]) : s.x);
  const places = panels.flatMap((panel) => [panel.series.flatMap((s) => ends(panel, s)), panel.vertical.map((rule) => rule.at)].flat());
  return padded(places, scale === "log", scale === "dates" ? 0.005 : 0.04);
}

function valueRange(panel, view) {
  if (panel.y.range && view.range === view.whole) return panel.y.range;
  const values = panel.series.flatMap((s) => visible(s, view.range).flatMap((i) => [s.y[i], s.low[i], s.high[i], s.mark === "bars" ? 0 : null]));
  return padded(values.concat(panel.horizontal.map((rule) => rule.at)), panel.y.scale === "log", 0.05);
}

/** Black would vanish in the dark theme. */
function ink(series) {
  return series.color === "#000000" ? "currentColor" : series.color;
}

function drawSeries(parent, panel, series, indices, toX, toY) {
  const point = (i, values) => `${toX(series.x[i]).toFixed(1)} ${toY(values[i]).toFixed(1)}`;
  const runs = (drawable) => indices.reduce((all, i) => {
    if (drawable(i)) all.at(-1).push(i);
    else all.push([]);
    return all;
  }, [[]]).filter((run) => run.length);
  const shows = (value) => value != null && (panel.y.scale !== "log" || value > 0);
  const banded = runs((i) => series.low[i] != null && shows(series.high[i]));
  const paint = { fill: "none", stroke: ink(series), "stroke-linecap": "round", "stroke-linejoin": "round" };
  const shown = indices.filter((i) => shows(series.y[i]));
  if (series.mark === "bars") {
    const half = halfBar(panel, series);
    const bars = shown.map((i) => `M${toX(series.x[i] - half)} ${toY(0)}V${toY(series.y[i])}H${toX(series.x[i] + half)}V${toY(0)}`);
    make("path", parent, { ...paint, d: bars.join(""), fill: ink(series), "fill-opacity": 0.35, "stroke-width": 0.6 });
  } else if (series.mark === "points") {
    make("path", parent, { ...paint, d: banded.flat().map((i) => `M${point(i, series.low)}L${point(i, series.high)}`).join("") });
    make("path", parent, { ...paint, d: shown.map((i) => `M${point(i, series.y)}h0`).join(""), "stroke-width": shown.length > 150 ? 3 : shown.length > 40 ? 4 : 5.5 });
  } else {
    const outline = (run) => [...run.map((i) => point(i, series.low)), ...[...run].reverse().map((i) => point(i, series.high))];
    make("path", parent, { d: banded.map((run) => `M${outline(run).join("L")}Z`).join(""), fill: ink(series), opacity: 0.22 });
    const lines = runs((i) => shows(series.y[i])).map((run) => `M${run.map((i) => point(i, series.y)).join("L")}h0`);
    const dashes = series.mark === "dashed" ? "6 4" : "none";
    make("path", parent, { ...paint, d: lines.join(""), "stroke-width": shown.length > 300 ? 1 : 1.7, "stroke-dasharray": dashes });
  }
}

function drawKeys(parent, panel) {
  const styles = { points: "dot", bars: "patch", dashed: "dashed" };
  const series = panel.series.filter((s) => s.listed).map((s) => [s.name, ink(s), styles[s.mark] ?? ""]);
  const rules = [...panel.vertical, ...panel.horizontal].filter((rule) => rule.label).map((rule) => [rule.label, "#777", "dotted"]);
  for (const [name, color, style] of [...series, ...rules]) {
    const key = make("span", parent);
    make("i", key, { class: style }).style.color = color;
    key.append(name);
  }
  const isOff = (axis, value) => axis.scale === "log" && value != null && value <= 0;
  const off = panel.series.filter((s) => s.mark === "points").flatMap((s) => s.x.filter((x, i) => isOff(panel.x, x) || isOff(panel.y, s.y[i])));
  if (off.length) make("span", parent, {}, `(${off.length} off the logarithmic axis)`);
}

/** Draws the axes and the series, and returns the frame with its scales. */
function drawPanel(svg, panel, view, width) {
  const [[from, to], [low, high]] = [view.range, valueRange(panel, view)];
  const ticks = valueTicks(low, high, panel.y.scale === "log", 6);
  const left = 28 + 7.2 * Math.max(width > 600 ? 5 : 3, ...ticks.map((tick) => numberText(tick).length));
  const [right, top, bottom] = [width - 12, 6, 236];
  const [warpX, warpY] = [panel.x, panel.y].map((axis) => (axis.scale === "log" ? (value) => Math.log(Math.max(value, 1e-300)) : (value) => value));
  const toX = (x) => left + (right - left) * (warpX(x) - warpX(from)) / (warpX(to) - warpX(from));
  const toY = (y) => bottom - (bottom - top) * (warpY(y) - warpY(low)) / (warpY(high) - warpY(low));
  const label = panel.x.scale === "dates" ? "" : panel.x.label;
  const fitted = (text, room) => ({ "text-anchor": "middle", "font-size": Math.min(12, room / (0.56 * text.length)).toFixed(1) });
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${bottom + (label ? 44 : 26)}`);
  for (const tick of ticks) {
    make("path", svg, { d: `M${left} ${toY(tick)}H${right}`, class: "gridline" });
    make("text", svg, { x: left - 6, y: toY(tick) + 4, "text-anchor": "end" }, numberText(tick));
  }
  for (const [x, text] of placeTicks(panel.x, from, to, right - left)) {
    make("path", svg, { d: `M${toX(x)} ${top}V${bottom + 4}`, class: "gridline" });
    make("text", svg, { x: Math.min(toX(x), width - 3.7 * text.length), y: bottom + 18, "text-anchor": "middle" }, text);
  }
  make("text", svg, { x: (left + right) / 2, y: bottom + 37, ...fitted(label, right - left) }, label);
  make("text", svg, { transform: `translate(12 ${(top + bottom) / 2 + 6}) rotate(-90)`, ...fitted(panel.y.label, bottom) }, panel.y.label);
  const frame = { x: left, y: top, width: right - left, height: bottom - top };
  const inside = make("svg", svg, { ...frame, viewBox: Object.values(frame).join(" "), class: "marks" });
  for (const s of panel.series) drawSeries(inside, panel, s, visible(s, view.range), toX, toY);
  const rules = [...panel.vertical.map((rule) => `M${toX(rule.at)} ${top}V${bottom}`), ...panel.horizontal.map((rule) => `M${left} ${toY(rule.at)}H${right}`)];
  make("path", inside, { d: rules.join(""), stroke: "#777", "stroke-width": 1.4, "stroke-dasharray": "2 3" });
  make("rect", svg, { ...frame, fill: "none", stroke: "currentColor" });
  return { ...frame, toX, toY, marker: make("rect", svg, { ...frame, width: 0, opacity: 0.25 }) };
}

/** What the panels of a figure share if they have the same horizontal axis: its range. */
function sharedView(panels) {
  const whole = wholeRange(panels);
  const [warp, unwarp] = panels[0].x.scale === "log" ? [Math.log, Math.exp] : [(x) => x, (x) => x];
  const [start, end] = whole.map(warp);
  const view = { whole, range: whole, charts: [] };
  view.at = (share) => unwarp(warp(view.range[0]) + share * (warp(view.range[1]) - warp(view.range[0])));
  view.span = () => warp(view.range[1]) - warp(view.range[0]);
  /** Shows this span about a place, as far as the data reach. */
  view.show = (middle, wanted) => {
    const span = Math.max(wanted, panels[0].x.scale === "dates" ? 0.25 : 1e-4 * (end - start));
    const first = Math.min(Math.max(warp(middle) - span / 2, start), end - span);
    view.range = span >= end - start ? whole : [first, first + span].map(unwarp);
    view.charts.forEach((draw) => draw());
  };
  return view;
}

function liveChart(holder, panel, view, letter) {
  holder.classList.add("live");
  const chart = make("div", holder, { class: "chart" });
  make("div", chart, { class: "chart-title" }, `${letter}${panel.title}`);
  const keys = make("div", chart, { class: "keys" });
  drawKeys(keys, panel);
  const plot = make("div", chart, { class: "plot" });
  const surface = make("div", plot, { class: "surface" });
  const svg = make("svg", surface, { "aria-hidden": true });
  const reset = make("button", plot, { type: "button", class: "reset" }, "Show all");
  let [frame, cursor, places] = [null, null, null];

  const points = (range) => panel.series.flatMap((s) => visible(s, range, true).filter((i) => s.y[i] != null).map((i) => [s.x[i], s.y[i]]));
  const local = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const share = (event) => Math.min(Math.max((local(event).x - frame.x) / frame.width, 0), 1);
  const mark = (first, last) => {
    frame.marker.setAttribute("x", Math.min(first, last) - 1);
    frame.marker.setAttribute("width", Math.abs(last - first) + 2);
  };
  const inView = () => cursor !== null && cursor >= view.range[0] && cursor <= view.range[1];
  const zoom = (factor) => view.show(inView() ? cursor : view.at(0.5), factor ? factor * view.span() : Infinity);
  const hide = answer(plot, surface, `${panel.title || "Chart"}: ${panel.y.label} against ${panel.x.label || "date"}`, {
    point(event) {
      const { x, y } = local(event);
      // Height tells dots apart, and counts for nothing along a history.
      const weight = panel.x.scale === "dates" ? 0 : 0.15;
      const distance = ([px, py]) => Math.abs(frame.toX(px) - x) + weight * Math.abs(frame.toY(py) - y);
      frame.points ??= points(view.range);
      cursor = frame.points.reduce((best, next) => (distance(next) < distance(best) ? next : best), frame.points[0])?.[0] ?? null;
    },
    step(key) {
      places ??= [...new Set(points(view.whole).map(([x]) => x))].sort((a, b) => a - b);
      const index = inView() ? places.indexOf(cursor) : places.findIndex((x) => x >= view.range[0]) - 1;
      cursor = places[moved(index, key, places.length)] ?? null;
      if (cursor !== null && !inView()) view.show(cursor, view.span());
    },
    describe() {
      if (!inView()) return ["", false];
      mark(frame.toX(cursor), frame.toX(cursor));
      const line = (s, i) => `${s.name || panel.y.label}: ${numberText(s.y[i])}${intervalText(s, i)}`;
      const lines = panel.series.flatMap((s) => s.x.flatMap((x, i) => (x === cursor && s.y[i] != null ? [line(s, i)] : [])));
      const name = ["linear", "log"].includes(panel.x.scale) ? `${panel.x.label}: ` : "";
      const more = lines.length > 8 ? [`and ${lines.length - 8} more`] : [];
      return [[name + placeText(panel.x, cursor), ...lines.slice(0, 8), ...more].join("\n"), frame.toX(cursor) < frame.x + frame.width / 2];
    },
    unmark: () => frame.marker.setAttribute("width", 0),
    drag(first, last, done) {
      const [a, b] = [share(first), share(last)];
      if (done) view.show(view.at((a + b) / 2), Math.abs(b - a) * view.span());
      else mark(frame.x + a * frame.width, frame.x + b * frame.width);
    },
    zoom,
  });
  reset.onclick = () => {
    zoom(0);
    surface.focus();
  };

  let width = 0;
  function draw() {
    width = holder.clientWidth || width || 480;
    frame = drawPanel(svg, panel, view, width);
    surface.dataset.range = view.range.map((x) => placeText({ ...panel.x, timed: false }, x)).join("/");
    reset.hidden = view.range === view.whole;
    hide();
  }
  view.charts.push(draw);
  draw();
  new ResizeObserver(() => holder.clientWidth && holder.clientWidth !== width && requestAnimationFrame(draw)).observe(holder);
}

/** Brings a figure's panels to life, and returns the view of each. */
function liveFigure(holders, panels) {
  const axisOf = (panel) => JSON.stringify([panel.x.scale, panel.x.label, panel.x.names, panel.x.range]);
  const views = new Map();
  for (const panel of panels) {
    panel.series.forEach((s, i) => { s.x ??= panel.series[i - 1].x; });
    panel.x.timed = panel.x.scale === "dates" && panel.series.some((s) => s.x.some((x) => !Number.isInteger(x)));
  }
  return panels.map((panel, index) => {
    if (panel.cells || panel.forest) return liveGrid(holders[index], panel);
    if (!views.has(axisOf(panel))) views.set(axisOf(panel), sharedView(panels.filter((other) => axisOf(other) === axisOf(panel))));
    liveChart(holders[index], panel, views.get(axisOf(panel)), panels.length > 1 ? `(${String.fromCharCode(97 + index)}) ` : "");
    return views.get(axisOf(panel));
  });
}
