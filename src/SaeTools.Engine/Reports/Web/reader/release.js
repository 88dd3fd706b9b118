// The release that the page holds. ReaderData.cs writes it.

const embedded = JSON.parse(document.getElementById('release').textContent);

// A level is the areas, one way of grouping them, or the whole.
const levels = embedded.levels;

const places = embedded.places.map(([id, key, name, level]) => ({ id, key, name, level: levels[level] }));
places.forEach((place, index) => {
  const [, , , , groups] = embedded.places[index];
  place.groups = groups.map(group => places[group]);
});

// Names repeat, as that of Clay County does.
const nameCounts = new Map();
places.forEach(({ name }) => nameCounts.set(name, (nameCounts.get(name) ?? 0) + 1));
places.forEach(place => {
  const isRepeated = nameCounts.get(place.name) > 1 && place.key !== place.name;
  place.distinctName = isRepeated ? `${place.name} (${place.key})` : place.name;
});

export const release = {
  ...embedded,
  places,

  // The level that is mapped and ranked.
  mainLevel: levels[0],
  whole: places.find(place => place.level.isWhole) ?? null,
};

// The figures of one indicator, period and cell, by place. They are unpacked when they are first shown.
export function figuresOf(series) {
  series.figures ??= new Map(series.rows.map(([place, estimate, lower, upper, quality, note, isApart, makeup]) => [
    places[place],
    {
      place: places[place],
      estimate,
      lower,
      upper,
      quality: embedded.texts[quality] ?? null,
      note: embedded.texts[note] ?? null,
      isApart: isApart === 1,
      makeup,
    },
  ]));
  return series.figures;
}

export function isPublished(figure) {
  return typeof figure?.estimate === 'number';
}

// The published figures of the main level, highest first.
export function rankedOf(series) {
  series.ranked ??= [...figuresOf(series).values()]
    .filter(figure => figure.place.level === release.mainLevel && isPublished(figure))
    .sort((a, b) => b.estimate - a.estimate);
  return series.ranked;
}

// The published figure of a wider place, if it is on the scale of the main level's. A total is not, nor is a crude
// rate beside standardised ones.
export function benchmarkOf(series, place) {
  const figure = figuresOf(series).get(place);
  return isPublished(figure) && !figure.isApart && place.level !== release.mainLevel ? figure : null;
}

// The indicator's series for that period and cell, or else its nearest: its first cell, and its latest period.
export function seriesOf(indicator, period, cell) {
  const wantedCell = indicator.series.some(series => series.cell === cell) ? cell : indicator.series[0].cell;
  const own = indicator.series.filter(series => series.cell === wantedCell);
  return own.find(series => series.period === period) ?? own.findLast(series => series.isTypical) ?? own.at(-1);
}

// The same indicator and cell in every period, earliest first.
export function historyOf(indicator, { cell }) {
  return indicator.series.filter(series => series.cell === cell && series.period !== null);
}
