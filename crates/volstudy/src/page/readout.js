// The one way in which every figure answers a mouse, a finger and the keyboard.

const KEYS = "Arrow keys read the values. Plus and minus zoom, and 0 shows all.";

/**
 * Makes `holder` show a readout. `chart` has these functions, of which the last two may be missing:
 * `point(event)` and `step(key)` move its cursor; `describe()` marks the cursor, and gives its text and whether
 * it lies in the left half; `unmark()`; `drag(first, last, done)`; and `zoom(factor)`, where 0 shows all.
 */
function answer(holder, surface, label, chart) {
  const readout = make("div", holder, { class: "readout", "aria-live": "polite" });
  const keys = chart.zoom ? KEYS : "Arrow keys read the values.";
  Object.entries({ tabindex: 0, role: "application", "aria-label": `${label}. ${keys}` }).forEach((pair) => surface.setAttribute(...pair));
  const show = () => {
    const [text, isLeft] = chart.describe();
    readout.textContent = text;
    readout.classList.toggle("right", isLeft);
  };
  const hide = () => {
    readout.textContent = "";
    chart.unmark();
  };
  let pressed = null;
  surface.onpointerdown = (event) => {
    pressed = event;
    surface.setPointerCapture(event.pointerId);
    chart.point(event);
    show();
  };
  surface.onpointermove = (event) => {
    chart.point(event);
    show();
    if (pressed) chart.drag?.(pressed, event, false);
  };
  surface.onpointerup = (event) => {
    const start = pressed;
    pressed = null;
    if (start && chart.drag && Math.abs(event.clientX - start.clientX) >= 12) {
      chart.drag(start, event, true);
      hide();
    }
  };
  surface.onpointercancel = surface.onblur = () => {
    pressed = null;
    hide();
  };
  // A finger leaves as soon as it has tapped, and its readout must stay.
  surface.onpointerleave = (event) => event.pointerType === "mouse" && hide();
  surface.ondblclick = () => chart.zoom?.(0);
  surface.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const factor = { "+": 0.5, "=": 0.5, "-": 2, 0: 0 }[event.key];
    if (event.key === "Escape") return hide();
    if (factor !== undefined && chart.zoom) chart.zoom(factor);
    else if (/^(Arrow|Page|Home$|End$)/.test(event.key)) chart.step(event.key);
    else return;
    event.preventDefault();
    show();
  };
  return hide;
}

/** Where `key` moves a cursor among `count` places. */
function moved(index, key, count) {
  const page = Math.ceil(count / 10);
  const steps = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -count, End: count };
  return Math.min(Math.max(index + steps[key], 0), count - 1);
}

function intervalText(series, i) {
  const [low, high] = [series.low[i], series.high[i]];
  if (low == null || high == null) return "";
  const [lowName, highName] = series.ends ?? [];
  return lowName ? ` (${lowName} ${numberText(low)}, ${highName} ${numberText(high)})` : ` (${numberText(low)} to ${numberText(high)})`;
}

/** A heatmap or a forest plot keeps its picture, and is read cell by cell. */
function liveGrid(holder, panel) {
  const svg = holder.querySelector("svg");
  const [left, top, width, height] = svg.querySelector("[data-grid]").dataset.grid.split(" ").map(Number);
  const names = panel.cells ? panel.cells.names : panel.x.names;
  const columns = panel.cells ? names.length : 1;
  if (!names.length) return;
  const surface = make("div", holder, { class: "grid" });
  surface.append(svg);
  const marker = make("rect", svg, { width: 0, height, fill: "none", stroke: "#1a1a1a", "stroke-width": 1.5 });
  const text = () => {
    if (panel.cells) return `${names[row]} and ${names[column]}\n${panel.y.label}: ${panel.cells.rows[row][column] ?? "none"}`;
    const found = panel.series.flatMap((s) => s.x.map((x, i) => x === row && s.y[i] != null && `${s.name}: ${numberText(s.y[i])}${intervalText(s, i)}`));
    return [names[row], ...found.filter(Boolean)].join("\n");
  };
  let [row, column] = [-1, 0];
  answer(holder, surface, panel.y.label, {
    point(event) {
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
      const within = (place, count) => Math.min(Math.max(Math.floor(place), 0), count - 1);
      [row, column] = [within((y - top) / height, names.length), within((x - left) / width, columns)];
    },
    step(key) {
      if (columns > 1 && /Left|Right/.test(key)) [row, column] = [Math.max(row, 0), moved(column, key, columns)];
      else row = moved(row, key, names.length);
    },
    describe() {
      Object.entries({ x: left + column * width, y: top + row * height, width }).forEach((pair) => marker.setAttribute(...pair));
      holder.style.setProperty("--readout-top", `${100 * (top + (row + 1.3) * height) / svg.viewBox.baseVal.height}%`);
      return [text(), columns > 1 && 2 * column < columns];
    },
    unmark: () => marker.setAttribute("width", 0),
  });
}
