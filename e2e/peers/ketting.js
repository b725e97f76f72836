// @ts-check
// Usage: node ketting.js ROOT_URL MEDIA_TYPE
// Walks the shop with Ketting in one format, and prints what it saw as JSON.
const { Client } = require('ketting');

/** @typedef {import('ketting').State} State */
/** @typedef {Record<string, unknown>} Properties */

const [root, mediaType] = process.argv.slice(2);
const client = new Client(root);
/** @type {Set<string>} */
const served = new Set();
client.use(async (request, next) => {
  request.headers.set('Accept', mediaType);
  const response = await next(request);
  served.add((response.headers.get('Content-Type') ?? '').split(';')[0]);
  return response;
});

/**
 * Ketting does not expand CURIEs, so a rel of the shop is known by both of its spellings.
 * @param {State} state
 * @param {string} name
 * @returns {string | undefined}
 */
function shopRel(state, name) {
  return [`shop:${name}`, `https://shop.example/rels/${name}`].find((rel) => state.links.has(rel));
}

/**
 * Ketting leaves the data of Collection+JSON and JSON:API as it came.
 * @param {State} state
 * @returns {Properties}
 */
function properties({ data }) {
  if (mediaType === 'application/vnd.api+json') return data.data.attributes;
  if (mediaType !== 'application/vnd.collection+json') return data;
  /** @type {{name: string, value: unknown}[]} */
  const pairs = data.collection.items[0].data;
  return Object.fromEntries(pairs.map(({ name, value }) => [name, value]));
}

/**
 * @param {State} home
 * @returns {import('ketting').Resource}
 */
function orders(home) {
  if (mediaType !== 'application/vnd.api+json') return home.follow(shopRel(home, 'orders') ?? 'shop:orders');
  // Ketting does not read relationships, so this one step is taken for it.
  const [, { links }] = Object.entries(home.data.data.relationships).find(([name]) => name.endsWith('orders')) ?? [];
  return client.go(links.related.href ?? links.related);
}

async function walk() {
  const first = await orders(await client.go().get()).get();
  /** @type {Properties[][]} */
  const pages = [];
  for (let page = first; ; page = await page.follow('next').get()) {
    // refresh asks the server, where get would take the embedded copy.
    pages.push(await Promise.all(page.followAll('item').map(async (item) => properties(await item.refresh()))));
    if (!page.links.has('next')) break;
  }

  const order = await first.follow('item').refresh();
  const productRel = shopRel(order, 'product');
  const product = productRel && properties(await order.follow(productRel).get());

  const form = first.actions().find((action) => action.method === 'POST');
  const reply = await form?.submit({ sku: 'sencha', quantity: 3, email: 'ida@example.com', shipping: 'express', note: 'Thé & 茶' });
  const created = reply && properties(await reply.follow('self').refresh());
  return { served: [...served], pages, product, created };
}

walk().then((seen) => console.log(JSON.stringify(seen)));
