"""Node orders in nearly linear time, for small cores and for very long, thin ones."""

from heapq import heappop, heappush
from itertools import count

Neighbours = list[list[int]]


def greedy_order(neighbours: Neighbours, start: int) -> list[int]:
    """From `start`, always place the node that widens the frontier least; of equals, the oldest."""
    unplaced = [len(around) for around in neighbours]  # each node's neighbours that are not placed yet
    closes = [0] * len(neighbours)  # how many frontier nodes wait for this node alone
    placed = [False] * len(neighbours)
    age: dict[int, int] = {}
    order, heap = [], [(0, 0, start)]

    def offer(node: int) -> None:
        heappush(heap, ((unplaced[node] > 0) - closes[node], age.setdefault(node, len(age)), node))

    while heap:
        node = heappop(heap)[2]
        if placed[node]:
            continue
        placed[node] = True
        order.append(node)
        for other in neighbours[node]:
            unplaced[other] -= 1
            if not placed[other]:
                offer(other)
        for waiting in (node, *neighbours[node]):
            if placed[waiting] and unplaced[waiting] == 1:
                last = next(other for other in neighbours[waiting] if not placed[other])
                closes[last] += 1
                offer(last)
    return order


def tree_order(neighbours: Neighbours, widest: int = 6) -> list[int] | None:
    """An order that finishes one branch before the next, as rings upon rings need. None for a real mesh.

    Eliminating nodes by least degree gives a tree decomposition. Walking it with the largest branch last
    keeps the frontier within its width times the logarithm of its size.
    """
    around = [set(others) for others in neighbours]
    clock = count(0, -1)  # of equals the newest goes first, which eats along a ring
    heap = sorted((len(others), 0, node) for node, others in enumerate(around))
    place: dict[int, int] = {}
    while heap:
        degree, _, node = heappop(heap)
        if node in place or degree != len(around[node]):
            continue
        if degree > widest:
            return None
        place[node] = len(place)
        for other in around[node]:
            around[other] |= around[node]
            around[other] -= {other, node}
            heappush(heap, (len(around[other]), next(clock), other))
    size = [1] * len(around)
    branches: Neighbours = [[] for _ in around]
    stack = []
    for node in place:
        if around[node]:
            parent = min(around[node], key=place.__getitem__)
            size[parent] += size[node]
            branches[parent].append(node)
        else:
            stack.append(node)
    order = []
    while stack:
        order.append(stack.pop())
        stack += sorted(branches[order[-1]], key=size.__getitem__, reverse=True)
    return order
