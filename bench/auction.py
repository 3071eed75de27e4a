"""Times the auction at epsilon 0.01 on a million elements, from arrays to a certified result."""

import time

import workloads

import matroidint as mi

for name in ("matching", "rainbow", "branching"):
    first, second, weights = workloads.make(name, 10**6)
    start = time.perf_counter()
    m1, m2 = workloads.build(first), workloads.build(second)
    result = mi.intersect(m1, m2, weights, epsilon=0.01, method="auction")
    seconds = time.perf_counter() - start
    mi.verify(m1, m2, result, weights)
    print(f"{name:10} {seconds:6.2f} s  gap {result.gap:.4f}")
