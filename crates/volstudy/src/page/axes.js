// Numbers, dates and ticks, as the charts and their CSV files show them.
"use strict";

const DAY = 86400000;

function make(tag, parent, attributes = {}, text = "") {
  const inSvg = tag === "svg" || parent instanceof SVGElement;
  const node = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function dateText(day, withTime = !Number.isInteger(day)) {
  return new Date(Math.round(day * 1440) * 60000).toISOString().slice(0, withTime ? 16 : 10).replace("T", " ");
}

function numberText(value) {
  const rounded = Number(value.toPrecision(6));
  return rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e9) ? rounded.toExponential() : String(rounded);
}

/** A place on a horizontal axis, in the axis's own terms. */
function placeText(axis, x) {
  if (axis.scale === "dates") return dateText(x, axis.timed);
  if (axis.scale === "clock") return dateText(x / 24, true).slice(11);
  return axis.scale === "categories" ? axis.names[Math.round(x)] ?? "" : numberText(x);
}

function valueTicks(low, high, log, count) {
  if (log && high / low > 8) {
    const ticks = [];
    const decades = Math.log10(high / low);
    const stride = Math.ceil(decades / count);
    for (let power = Math.floor(Math.log10(low) / stride) * stride; power <= Math.log10(high); power += stride) {
      for (const rung of 3 * decades > count + 1.5 ? [1] : [1, 2, 5]) ticks.push(rung * 10 ** power);
    }
    return ticks.filter((tick) => tick >= low && tick <= high);
  }
  const decade = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = [1, 2, 5, 10].map((rung) => rung * decade).find((size) => size >= (high - low) / count) ?? 10 * decade;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.min(Math.floor(high / step) - first + 1, 20) }, (_, i) => (first + i) * step);
}

function steppedTicks(from, to, step, label) {
  const ticks = [];
  for (let index = Math.ceil(from / step); index * step <= to; index++) ticks.push([index * step, label(index * step)]);
  return ticks;
}

function dateTicks(from, to, count) {
  const gap = (to - from) / count;
  if (gap <= 0.5) {
    const hours = [1, 2, 3, 6, 12].find((size) => size >= 24 * gap);
    return steppedTicks(from, to, hours / 24, (day) => dateText(day, true).slice(5));
  }
  if (gap <= 14) return steppedTicks(from, to, [1, 2, 7, 14].find((days) => days >= gap), (day) => dateText(day));
  const months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600].find((size) => size * 30.4 >= gap) ?? 6000;
  const ticks = [];
  for (let month = Math.floor(new Date(from * DAY).getUTCFullYear() * 12 / months) * months; ; month += months) {
    const day = Date.UTC(2000, month - 24000, 1) / DAY;
    if (!(day <= to)) return ticks;
    if (day >= from) ticks.push([day, dateText(day).slice(0, months < 12 ? 7 : 4)]);
  }
}

/** Places and labels along a horizontal axis of this many pixels. */
function placeTicks(axis, from, to, pixels) {
  const label = (x) => placeText(axis, x);
  if (axis.scale === "dates") return dateTicks(from, to, pixels / 90);
  if (axis.scale === "clock") {
    return steppedTicks(from, to, [1 / 12, 0.25, 0.5, 1, 2, 3, 6].find((hours) => hours * pixels >= 52 * (to - from)) ?? 12, label);
  }
  if (axis.scale === "categories") {
    const widest = 6.6 * Math.max(1, ...axis.names.map((name) => name.length));
    return steppedTicks(from, to, Math.ceil(widest * (to - from) / pixels), label);
  }
  return valueTicks(from, to, axis.scale === "log", Math.max(pixels / 62, 2)).map((x) => [x, label(x)]);
}
