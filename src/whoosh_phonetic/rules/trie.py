"""A dictionary as a trie whose nodes are made when a search first reaches them."""

from bisect import bisect_left

#: The rest of a word after a node's prefix, and the word's cost before any edit.
Ending = tuple[str, float]


class Node:
    __slots__ = ("_children", "endings", "least_cost", "prefix")

    def __init__(self, endings: list[Ending], prefix: str = "") -> None:
        """`endings` are in sorted order."""
        self.prefix = prefix
        self.endings = endings
        self.least_cost = min([cost for _, cost in endings], default=0)
        self._children: dict[str, Node] | None = None

    @property
    def children(self) -> dict[str, "Node"]:
        if self._children is None:
            endings, children = self.endings, {}
            start = bisect_left(endings, ("\0",))
            while start < len(endings):
                letter = endings[start][0][0]
                end = bisect_left(endings, (letter + "\U0010ffff\U0010ffff",), start)
                below = [(rest[1:], cost) for rest, cost in endings[start:end]]
                children[letter] = Node(below, self.prefix + letter)
                start = end
            self._children = children
        return self._children
