/** Each batch ends with the item that brings it to either limit. */
export function* inBatches<Item>(
  items: Item[],
  bytesOf: (item: Item) => number,
  most: { bytes: number; items: number },
): Generator<Item[]> {
  let [batch, bytes] = [[] as Item[], 0];
  for (const item of items) {
    bytes += bytesOf(item);
    if (batch.push(item) < most.items && bytes < most.bytes) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
