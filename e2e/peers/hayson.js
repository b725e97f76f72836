// @ts-check
// Usage: node hayson.js FOLDER COUNT
// Reads FOLDER/N.source and FOLDER/N.ours with haystack-core, and prints a verdict on each pair.
const { readFileSync } = require('node:fs');
const { isDeepStrictEqual } = require('node:util');
const { makeValue } = require('haystack-core');

/**
 * Returns what haystack-core writes for a file's value. That says more than its equals,
 * which passes over a ref's display name.
 * @param {string} file
 * @returns {unknown} undefined if the file is refused
 */
function read(file) {
  try {
    return JSON.parse(JSON.stringify(makeValue(JSON.parse(readFileSync(file, 'utf8')))));
  } catch (error) {
    console.error(file, String(error));
    return undefined;
  }
}

const [folder, total] = process.argv.slice(2);
for (let n = 0; n < Number(total); n++) {
  const source = read(`${folder}/${n}.source`);
  const ours = read(`${folder}/${n}.ours`);
  if (ours === undefined) console.log('ours refused');
  else if (source === undefined) console.log('source refused');
  else console.log(isDeepStrictEqual(source, ours) ? 'equal' : 'different');
}
