"""Why a document matched."""

from dataclasses import dataclass

from whoosh_phonetic.taxa.comparison import WordPair, coefficient


@dataclass(frozen=True)
class Explanation:
    """The name that matched, its score before any boost, and the working of its Dice coefficient.

    Printing one shows the codes, the shared codes and the arithmetic.
    """

    #: None if the record matched on ordinary words alone.
    name: str | None
    score: float
    pairs: tuple[WordPair, ...]
    #: The words of the query that the record has as they were typed.
    words: tuple[str, ...] = ()

    @property
    def dice(self) -> float:
        return coefficient(self.pairs)

    def __str__(self) -> str:
        rows: list[tuple[str, tuple[str, ...]]] = []
        for pair in self.pairs:
            rows += zip((pair.typed, pair.found, "shared"), pair.codes, strict=True)
        width = max((len(label) for label, _ in rows), default=0)
        lines = [f"{self.name or 'No name'}: score {self.score:.4f}"]
        lines += [f"  {label:<{width}}  {' '.join(codes) or '-'}" for label, codes in rows]
        if self.pairs:
            shared = " + ".join(str(len(pair.codes.shared)) for pair in self.pairs)
            total = sum(pair.codes.total for pair in self.pairs)
            lines.append(f"  Dice = 2 x ({shared}) / {total} = {self.dice:.4g}")
        if self.words:
            lines.append(f"  Found as typed: {' '.join(self.words)}")
        return "\n".join(lines)
