const withItems = (count) => ({
  email: 'buyer@example.com',
  state: 'open',
  memo: 'Payable within thirty days.',
  items: Array.from({ length: count }, (_, index) => ({
    code: `ITEM-${index}`,
    quantity: index + 1,
    price: index + 0.5,
  })),
});

/** The usual body, of 300 bytes. */
export const INVOICE = withItems(5);

/** A body of 100 KB. */
export const LARGE_INVOICE = withItems(2050);

/** A list of 100, of 30 KB. */
export const PAGE = Array.from({ length: 100 }, (_, id) => ({ id, ...withItems(5) }));
