// A slider shows one of the slices that its figure holds.
for (const slider of document.querySelectorAll("figure.slices input")) {
  const slices = slider.parentElement.querySelectorAll(".slice");
  slider.addEventListener("input", () => slices.forEach((slice, n) => (slice.hidden = n !== slider.valueAsNumber)));
}

// Pointing at a name in a chart's legend dims the other series.
for (const entry of document.querySelectorAll("figure.chart .legend span")) {
  const series = entry.closest("figure").querySelectorAll("g.series");
  const show = (all) => series.forEach((g) => (g.style.opacity = all || g.dataset.colour === entry.dataset.colour ? 1 : 0.12));
  entry.addEventListener("mouseenter", () => show(false));
  entry.addEventListener("mouseleave", () => show(true));
}
