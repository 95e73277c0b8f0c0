// What a figure shows, as a CSV file: a row for each place, and a column for each series.

function gridRows({ cells, y }) {
  return [[y.label, ...cells.names], ...cells.rows.map((row, index) => [cells.names[index], ...row])];
}

/** Panels with the same horizontal axis share their rows. Each other axis adds a column of places. */
function chartRows(panels, views) {
  const [headings, rows] = [[], new Map()];
  const places = panels.map((panel) => panel.x.label || (panel.x.scale === "dates" ? "date" : "name"));
  const axes = [...new Set(places)];
  headings.push(...axes);
  panels.forEach((panel, index) => {
    const [axis, letter] = [axes.indexOf(places[index]), `(${String.fromCharCode(97 + index)}) `];
    for (const s of panel.series) {
      const plain = s.name ? `${s.name}: ${panel.y.label}` : panel.y.label;
      const name = panels.length > 1 ? letter + plain : plain;
      const ends = (s.ends ?? ["low", "high"]).map((end) => `${name}, ${end}`);
      const first = headings.length;
      headings.push(name, ...(s.low.length ? ends : []));
      const seen = new Map();
      for (const i of visible(s, views[index]?.range ?? [-Infinity, Infinity], true)) {
        // Dots may share a place, and then take a row each.
        seen.set(s.x[i], (seen.get(s.x[i]) ?? 0) + 1);
        const isNumber = ["linear", "log"].includes(panel.x.scale);
        const place = isNumber ? s.x[i] : placeText(panel.x, s.x[i]);
        const key = JSON.stringify([axis, place, seen.get(s.x[i])]);
        if (!rows.has(key)) rows.set(key, { axis, x: s.x[i], cells: Object.assign([], { [axis]: place }) });
        (s.low.length ? [s.y[i], s.low[i], s.high[i]] : [s.y[i]]).forEach((value, part) => { rows.get(key).cells[first + part] = value; });
      }
    }
  });
  const sorted = [...rows.values()].sort((a, b) => a.axis - b.axis || a.x - b.x);
  return [headings, ...sorted.map((row) => headings.map((_, column) => row.cells[column]))];
}

function saveCsv(name, panels, views) {
  const cell = (value) => typeof value === "string"
    ? `"${value.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`
    : value ?? "";
  const rows = panels[0].cells ? gridRows(panels[0]) : chartRows(panels, views);
  const link = document.createElement("a");
  // The byte-order mark lets a spreadsheet read the units' Greek letters.
  link.href = URL.createObjectURL(new Blob(["\ufeff", ...rows.map((row) => `${row.map(cell).join(",")}\n`)], { type: "text/csv" }));
  link.download = `${name}.csv`;
  link.click();
}
