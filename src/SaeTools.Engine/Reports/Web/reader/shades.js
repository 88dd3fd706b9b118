// The map's classes, which hold about equally many areas. They darken evenly, so they keep their order in grey.

const PALETTE = ['#f0f4c3', '#a9dab7', '#52b3c0', '#2a72ae', '#1c2f73'];

// Takes figures from high to low, and gives classes from low to high. Ties can leave fewer classes.
export function classesOf(ranked) {
  const values = ranked.map(figure => figure.estimate).reverse();
  const quantiles = PALETTE.map((_, index) => values[Math.floor(index * values.length / PALETTE.length)]);
  const starts = values.length === 0 ? [] : [...new Set(quantiles)];
  return starts.map((low, index) => ({
    low,
    high: values.findLast(value => value < (starts[index + 1] ?? Infinity)),
    colour: PALETTE[Math.round(index * (PALETTE.length - 1) / Math.max(1, starts.length - 1))],
  }));
}

export function colourOf(classes, value) {
  return classes.findLast(own => own.low <= value).colour;
}
