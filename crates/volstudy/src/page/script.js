// Zoom and hover for histories, CSV for every figure, and sorting for every table.
// The page is complete without it, and prints the static figures.
"use strict";

const DAY = 86400000;

function make(tag, parent, attributes = {}, text = "") {
  const inSvg = tag === "svg" || parent instanceof SVGElement;
  const node = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function dateText(day) {
  return new Date(Math.round(day * 1440) * 60000).toISOString().slice(0, Number.isInteger(day) ? 10 : 16);
}

function numberText(value) {
  const rounded = Number(value.toPrecision(6));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

function saveCsv(name, panels) {
  const cell = (value) => typeof value === "string"
    ? `"${value.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`
    : value ?? "";
  const rows = ["panel,series,x,y,low,high"];
  panels.forEach((panel, index) => {
    for (const s of panel.series) {
      s.x.forEach((x, i) => {
        const row = [String.fromCharCode(97 + index), s.name, panel.history ? dateText(x) : x, s.y[i], s.low[i], s.high[i]];
        rows.push(row.map(cell).join(","));
      });
    }
  });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([rows.join("\n") + "\n"], { type: "text/csv" }));
  link.download = `${name}.csv`;
  link.click();
}

function valueTicks(low, high, log) {
  if (log && high / low > 8) {
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
      for (const rung of high / low > 300 ? [1] : [1, 2, 5]) ticks.push(rung * 10 ** power);
    }
    return ticks.filter((tick) => tick >= low && tick <= high);
  }
  const decade = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = [1, 2, 5, 10].map((rung) => rung * decade).find((size) => size >= (high - low) / 6);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function dateTicks(from, to, count) {
  const gap = (to - from) / count;
  const ticks = [];
  if (gap <= 14) {
    const step = [1, 2, 7, 14].find((days) => days >= gap);
    for (let day = Math.ceil(from / step) * step; day <= to; day += step) ticks.push([day, dateText(day)]);
    return ticks;
  }
  const months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600].find((size) => size * 30.4 >= gap) ?? 6000;
  const year = new Date(from * DAY).getUTCFullYear();
  for (let month = Math.floor(year * 12 / months) * months; ; month += months) {
    const day = Date.UTC(2000, month - 24000, 1) / DAY;
    if (day > to) return ticks;
    if (day >= from) ticks.push([day, dateText(day).slice(0, months < 12 ? 7 : 4)]);
  }
}

/** The indices of a series' points within the range, with one more each side so that lines reach the frame. */
function visible(series, from, to) {
  return series.x.map((_, i) => i).filter((i) => (series.x[i + 1] ?? series.x[i]) >= from && (series.x[i - 1] ?? series.x[i]) <= to);
}

function valueRange(panel, from, to) {
  let [low, high] = [Infinity, -Infinity];
  for (const s of panel.series) {
    for (const i of visible(s, from, to)) {
      for (const value of [s.y[i], s.low[i], s.high[i]]) {
        if (value != null && (!panel.log || value > 0)) [low, high] = [Math.min(low, value), Math.max(high, value)];
      }
    }
  }
  if (low > high) return [1, 2];
  if (panel.log) return [low / 1.08, high * 1.08];
  const margin = 0.05 * (high - low) || 0.1 * Math.abs(high) || 1;
  return [low - margin, high + margin];
}

function drawSeries(parent, series, indices, toX, toY) {
  const point = (i, values) => `${toX(series.x[i]).toFixed(1)} ${toY(values[i]).toFixed(1)}`;
  const runs = (drawable) => indices.reduce((all, i) => {
    if (drawable(i)) all.at(-1).push(i);
    else all.push([]);
    return all;
  }, [[]]).filter((run) => run.length);
  const shows = (value) => value != null && Number.isFinite(toY(value));
  const banded = runs((i) => shows(series.low[i]) && shows(series.high[i]));
  const paint = { fill: "none", stroke: series.color, "stroke-linecap": "round", "stroke-linejoin": "round" };
  if (series.dots) {
    const bars = banded.flat().map((i) => `M${point(i, series.low)}L${point(i, series.high)}`);
    make("path", parent, { ...paint, d: bars.join("") });
    const dots = indices.filter((i) => shows(series.y[i])).map((i) => `M${point(i, series.y)}h0`);
    make("path", parent, { ...paint, d: dots.join(""), "stroke-width": indices.length > 150 ? 3 : 5.5 });
    return;
  }
  const outline = (run) => [...run.map((i) => point(i, series.low)), ...[...run].reverse().map((i) => point(i, series.high))];
  make("path", parent, { d: banded.map((run) => `M${outline(run).join("L")}Z`).join(""), fill: series.color, opacity: 0.22 });
  const lines = runs((i) => shows(series.y[i])).map((run) => `M${run.map((i) => point(i, series.y)).join("L")}h0`);
  const dashes = series.dashed ? "6 4" : "none";
  make("path", parent, { ...paint, d: lines.join(""), "stroke-width": indices.length > 300 ? 1 : 1.7, "stroke-dasharray": dashes });
}

function readoutText(panel, day) {
  const nearest = panel.series.filter((s) => s.x.length).map((s) => {
    const i = s.x.reduce((best, x, j) => (Math.abs(x - day) < Math.abs(s.x[best] - day) ? j : best), 0);
    return { s, i, distance: Math.abs(s.x[i] - day) };
  }).sort((a, b) => a.distance - b.distance);
  const at = nearest[0].s.x[nearest[0].i];
  const lines = nearest.filter(({ s, i }) => s.x[i] === at && s.y[i] != null).map(({ s, i }) => {
    const interval = s.low[i] == null || s.high[i] == null ? "" : ` (${numberText(s.low[i])} to ${numberText(s.high[i])})`;
    return `${s.name || panel.label}: ${numberText(s.y[i])}${interval}`;
  });
  return [at, [dateText(at).replace("T", " "), ...lines].join("\n")];
}

function liveHistory(holder, panel, letter) {
  const days = panel.series.flatMap((s) => s.x);
  if (!days.length) return;
  const whole = [days.reduce((a, b) => Math.min(a, b)) - 1, days.reduce((a, b) => Math.max(a, b)) + 1];
  let [from, to] = whole;
  holder.classList.add("live");
  const chart = make("div", holder, { class: "chart" });
  make("div", chart, { class: "chart-title" }, `${letter}${panel.title}`);
  const keys = make("div", chart, { class: "keys" });
  for (const s of panel.series.filter((each) => each.listed)) {
    const key = make("span", keys);
    make("i", key).style.cssText = `color: ${s.color}; border-top-style: ${s.dots ? "dotted" : s.dashed ? "dashed" : "solid"}`;
    key.append(s.name);
  }
  const tools = make("span", keys, { class: "tools" });
  const hint = make("span", tools, {}, "drag to zoom");
  const reset = make("button", tools, { type: "button", class: "reset" }, "Show all");
  const svg = make("svg", chart, { role: "img", "aria-label": `${panel.label} against date` });
  const readout = make("div", chart, { class: "readout", hidden: "" });

  function draw() {
    const width = holder.clientWidth || 960;
    const [low, high] = valueRange(panel, from, to);
    const ticks = valueTicks(low, high, panel.log);
    const left = 30 + 7.5 * Math.max(width > 600 ? 5 : 3, ...ticks.map((tick) => numberText(tick).length));
    const [right, top, bottom] = [width - 14, 6, 250];
    const warp = panel.log ? Math.log : (value) => value;
    const toX = (day) => left + (right - left) * (day - from) / (to - from);
    const toY = (value) => bottom - (bottom - top) * (warp(value) - warp(low)) / (warp(high) - warp(low));
    svg.replaceChildren();
    svg.setAttribute("viewBox", `0 0 ${width} ${bottom + 28}`);
    svg.dataset.range = `${dateText(Math.ceil(from))}/${dateText(Math.floor(to))}`;
    reset.hidden = from === whole[0] && to === whole[1];
    hint.hidden = !reset.hidden;
    for (const tick of ticks) {
      make("path", svg, { d: `M${left} ${toY(tick)}H${right}`, stroke: "#e6e6e6" });
      make("text", svg, { x: left - 6, y: toY(tick) + 4, "text-anchor": "end" }, numberText(tick));
    }
    for (const [day, label] of dateTicks(from, to, (right - left) / 90)) {
      make("path", svg, { d: `M${toX(day)} ${top}V${bottom + 4}`, stroke: "#e6e6e6" });
      make("text", svg, { x: Math.min(toX(day), width - 3.9 * label.length), y: bottom + 18, "text-anchor": "middle" }, label);
    }
    make("text", svg, { transform: `translate(13 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, panel.label);
    const frame = { x: left, y: top, width: right - left, height: bottom - top };
    const clipped = make("svg", svg, { ...frame, viewBox: Object.values(frame).join(" ") });
    for (const s of panel.series) drawSeries(clipped, s, visible(s, from, to), toX, toY);
    make("rect", svg, { ...frame, fill: "none", stroke: "#1a1a1a" });
    const marker = make("rect", svg, { ...frame, width: 0, fill: "#1a1a1a", opacity: 0.2 });

    const dayAt = (event) => {
      const x = Math.min(Math.max(event.clientX - svg.getBoundingClientRect().left, left), right);
      return from + (to - from) * (x - left) / (right - left);
    };
    let anchor = null;
    svg.onpointerdown = (event) => {
      anchor = dayAt(event);
      svg.setPointerCapture(event.pointerId);
    };
    svg.onpointermove = (event) => {
      const [day, text] = readoutText(panel, dayAt(event));
      const ends = anchor === null ? [day, day] : [anchor, dayAt(event)];
      marker.setAttribute("x", toX(Math.min(...ends)) - 1);
      marker.setAttribute("width", Math.abs(toX(ends[1]) - toX(ends[0])) + 2);
      readout.textContent = text;
      readout.hidden = false;
      const side = toX(day) < width / 2 ? `left: ${toX(day) + 12}px` : `right: ${width - toX(day) + 12}px`;
      readout.style.cssText = `bottom: ${bottom - 60}px; ${side}`;
    };
    svg.onpointerup = (event) => {
      const [start, end] = [anchor ?? dayAt(event), dayAt(event)].sort((a, b) => a - b);
      anchor = null;
      if (toX(end) - toX(start) < 8) return;
      [from, to] = [start, Math.max(end, start + 1)];
      draw();
    };
    svg.onpointerleave = svg.onpointercancel = () => {
      anchor = null;
      readout.hidden = true;
      marker.setAttribute("width", 0);
    };
  }

  reset.onclick = svg.ondblclick = () => {
    [from, to] = whole;
    draw();
  };
  draw();
  addEventListener("resize", draw);
}

function sortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const text = heading.textContent;
    heading.textContent = "";
    make("button", heading, { type: "button", title: "Sort" }, text).onclick = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const rows = [...table.tBodies[0].rows].sort((first, second) => {
        const [a, b] = [first.cells[column], second.cells[column]];
        // A cell without a number goes last, whichever way the column is sorted.
        if (a.dataset.key && b.dataset.key) return sign * (a.dataset.key - b.dataset.key);
        return !a.dataset.key - !b.dataset.key || sign * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
      });
      table.tBodies[0].append(...rows);
    };
  });
}

for (const figure of document.querySelectorAll("figure")) {
  const panels = JSON.parse(figure.querySelector("script").textContent);
  const holders = figure.querySelectorAll(".panel");
  panels.forEach((panel, index) => {
    panel.series.forEach((s, i) => { s.x ??= panel.series[i - 1].x; });
    if (panel.history) liveHistory(holders[index], panel, panels.length > 1 ? `(${String.fromCharCode(97 + index)}) ` : "");
  });
  const save = figure.querySelector(".save");
  save.hidden = false;
  save.onclick = () => saveCsv(figure.id, panels);
}
document.querySelectorAll("table.sortable").forEach(sortable);
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => { each.open = true; }));
