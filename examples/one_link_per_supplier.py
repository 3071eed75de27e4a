"""Connect five sites at the least cost, buying at most one link from any supplier."""

import networkx as nx

import matroidint as mi

offers = nx.MultiGraph()
for site, other, supplier, price in [
    ("A", "B", "red", 3),
    ("A", "B", "blue", 4),
    ("B", "C", "red", 2),
    ("A", "C", "green", 6),
    ("C", "D", "green", 3),
    ("B", "D", "grey", 7),
    ("D", "E", "blue", 2),
    ("C", "E", "grey", 5),
]:
    offers.add_edge(site, other, supplier=supplier, price=price)

network = mi.rainbow_forest(offers, color="supplier", weight="price", size=len(offers) - 1, maximize=False)
for site, other, offer in network.subgraph().edges(data=True):
    print(site, other, offer)
print("total price", network.value)
