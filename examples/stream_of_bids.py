"""Match buyers to items over two million bids that are never all in memory."""

from collections.abc import Iterator

import numpy as np

import matroidint as mi


def bids() -> Iterator[dict[str, np.ndarray]]:
    random = np.random.default_rng(0)  # the same rows in every pass
    for _ in range(20):
        buyer, item, price = random.integers(0, 5000, (3, 100_000))
        yield {"buyer": buyer, "item": item, "price": price}


buyers, items = mi.stream.Partition("buyer"), mi.stream.Partition("item")
sales = mi.intersect_stream(bids, buyers, items, weight="price", epsilon=0.01)
sales.verify()
print(sales.size, "sales in", sales.stats.passes, "passes, such as", sales.elements[0])
print(f"within {sales.gap:.2%} of the best; total price", sales.value)
