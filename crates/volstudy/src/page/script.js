// Starts the charts, and sorts the tables. The page can be read without any script, and prints its static figures.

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
  const data = JSON.parse(figure.querySelector("script").textContent);
  const save = figure.querySelector(".save");
  if (figure.classList.contains("smiles")) {
    liveSmiles(figure, data);
  } else {
    const views = liveFigure(figure.querySelectorAll(".panel"), data);
    save.onclick = () => saveCsv(figure.id, data, views);
  }
  save.hidden = false;
}
document.querySelectorAll("table.sortable").forEach(sortable);
document.querySelectorAll(".keys-hint").forEach((hint) => { hint.hidden = false; });
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => { each.open = true; }));
