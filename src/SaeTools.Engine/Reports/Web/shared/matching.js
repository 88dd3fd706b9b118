// Finds typed words in a text. Case and accents do not count.

export function plain(text) {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

export function wordsOf(text) {
  return plain(text).split(/[\s,;]+/).filter(word => word !== '');
}

export function holdsAll(plainText, words) {
  return words.every(word => plainText.includes(word));
}
