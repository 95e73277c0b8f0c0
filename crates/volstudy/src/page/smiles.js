// Any smile of any date of an option chain. Its numbers are whole, and each is stored as its change from the last.

function smilePanel(smile) {
  const sums = (changes, unit) => {
    let total = 0;
    return changes.map((change) => Number(((total += change) * unit).toPrecision(9)));
  };
  const x = sums(smile.strikes, smile.unit);
  const fit = sums(smile.fits, 0.01);
  const [low, high] = [smile.bids, smile.asks].map((gaps) => gaps.map((gap, i) => (gap === null ? null : Number((fit[i] + gap / 100).toFixed(2)))));
  const mids = low.map((bid, i) => (bid === null || high[i] === null ? bid ?? high[i] : (bid + high[i]) / 2));
  return {
    title: "",
    x: { label: "strike", scale: "linear", names: [] },
    y: { label: "implied volatility (% a year)", scale: "linear" },
    vertical: [{ label: "the forward", at: smile.forward }],
    horizontal: [],
    series: [
      { name: "fit", listed: true, color: "#d55e00", mark: "line", x, y: fit, low: [], high: [] },
      { name: "quotes, from bid to ask", listed: true, color: "#0072b2", mark: "points", x, y: mids, low, high, ends: ["bid", "ask"] },
    ],
  };
}

function liveSmiles(figure, dates) {
  const [dateList, expiryList] = figure.querySelectorAll("select");
  const [holder, count] = [figure.querySelector(".panels"), figure.querySelector(".count")];
  dates.forEach((day, index) => make("option", dateList, { value: index }, day.date));
  dateList.value = dates.length - 1;
  let smile = null;
  expiryList.onchange = () => {
    const day = dates[dateList.value];
    smile = day.smiles[expiryList.value];
    holder.replaceChildren();
    const panels = [smilePanel(smile)];
    const views = liveFigure([make("div", holder, { class: "panel history" })], panels);
    const whole = smile.strikes.length === smile.quotes;
    count.textContent = whole
      ? `All ${smile.quotes} fitted quotes are shown.`
      : `Thinned to ${smile.strikes.length} of ${smile.quotes} fitted quotes, which keep both ends and any that the fit misses. A report with --from ${day.date} --to ${day.date} shows all.`;
    figure.querySelector(".save").onclick = () => saveCsv(`smile-${day.date}-${smile.expiry}`.replaceAll(" ", "-"), panels, views);
  };
  dateList.onchange = () => {
    const { smiles } = dates[dateList.value];
    const miss = (each) => (each.expiry === smile?.expiry ? -1 : Math.abs(each.days - (smile?.days ?? 30)));
    expiryList.replaceChildren();
    smiles.forEach((each, index) => make("option", expiryList, { value: index }, each.name));
    expiryList.value = smiles.indexOf(smiles.reduce((best, each) => (miss(each) < miss(best) ? each : best)));
    expiryList.onchange();
  };
  figure.hidden = false;
  dateList.onchange();
}
