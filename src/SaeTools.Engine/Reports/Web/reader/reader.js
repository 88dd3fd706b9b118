// The reader's page: puts the views in their places.
import { fill, html } from '../shared/dom.js';
import { methodView } from './about.js';
import { figuresView } from './figures.js';
import { MapView } from './map.js';
import { pickers } from './pickers.js';
import { profileView } from './profile.js';
import { RankingView } from './ranking.js';
import { release } from './release.js';
import { SearchBox } from './search.js';
import { followAddress } from './selection.js';
import { summaryView } from './summary.js';

const summary = summaryView();

// A choice that is made further down is answered at the top.
function bringSummaryIntoView() {
  summary.focus({ preventScroll: true });
  summary.scrollIntoView({ block: 'nearest' });
}

fill(
  document.getElementById('views'),
  html('div', { class: 'controls' }, new SearchBox().element, pickers()),
  html(
    'div',
    { class: release.map ? 'glance with-map' : 'glance' },
    summary,
    release.map && new MapView().element,
    new RankingView().element,
  ),
  profileView(bringSummaryIntoView),
  figuresView(bringSummaryIntoView),
);
document.getElementById('about').append(methodView());
followAddress();
