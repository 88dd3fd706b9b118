// Uses a report as a reader would, and leaves what it sees in an attribute, for Browser.Tests.ps1.
(() => {
  const root = document.documentElement;
  const table = document.querySelector('.rows');
  const column = index => [...table.querySelectorAll('tbody > tr')].map(row => row.cells[index].textContent);
  const seen = {
    title: document.title,
    firstName: column(1)[0],
    images: document.images.length,
    requests: performance.getEntriesByType('resource').length,
    overflow: root.scrollWidth - root.clientWidth,
  };

  const heading = [...table.querySelectorAll('th button')].find(button => button.textContent === 'Estimate');
  heading.click();
  seen.rising = column(0);
  heading.click();
  seen.falling = column(0);

  const search = table.querySelector('input');
  search.value = 'PLACE area 599';
  search.dispatchEvent(new Event('input'));
  seen.filtered = column(0);
  seen.status = table.querySelector('output').textContent;

  const map = document.querySelector('.map svg');
  const [zoomIn, , reset] = document.querySelectorAll('.zoom button');
  seen.mapShare = map.getBoundingClientRect().width / root.clientWidth;
  seen.width = map.viewBox.baseVal.width;
  zoomIn.click();
  seen.zoomedWidth = map.viewBox.baseVal.width;
  reset.click();
  seen.resetWidth = map.viewBox.baseVal.width;

  root.dataset.seen = encodeURIComponent(JSON.stringify(seen));
})();
