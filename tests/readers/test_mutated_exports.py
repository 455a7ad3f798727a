"""However a file is damaged, it gives rows or an InputError. A hang would stop the suite."""

import random

import pytest
from export_samples import DARWIN_CORE, EXPORTS, as_bytes, read, unzipped, zipped

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.readers.rows import Item, Row

SAMPLES = EXPORTS | {
    "Darwin Core": zipped(DARWIN_CORE),
    "list": "Poa annua L.\nIsoëtes nana\n".encode(),
    "JSON Lines": b'{"id": 1, "title": ["Maize"]}\n{"id": 2, "title": "Rice"}\n',
}
PIECES = [bytes([byte]) for byte in b"\0\n\r\t\"'{}<>\\&%@#$,;-9\xff\x80"] + [b"\xff" * 4, b"<!["]
ROUNDS = 100


def mutate(content, rng):
    content = bytearray(content)
    for _ in range(rng.choice([1, 1, 2, 8])):
        at, length = rng.randrange(len(content) + 1), rng.choice([1, 4, 40])
        match rng.randrange(8):
            case 0:
                del content[at:]
            case 1:
                del content[at : at + length]
            case 2:
                content[at:at] = content[at : at + length] * rng.choice([1, 50])
            case 3:
                content[at:at] = rng.choice(PIECES) * rng.choice([1, 2000])
            case _:
                piece = rng.choice([rng.randbytes(1), rng.choice(PIECES)])
                content[at : at + len(piece)] = piece
    return bytes(content)


def mutate_file_or_member(content, rng):
    """A zip's checksums would keep most damage from the readers of its members."""
    if not content.startswith(b"PK") or rng.random() < 0.3:
        return mutate(content, rng)
    members = unzipped(content)
    name = rng.choice(sorted(members))
    return zipped(members | {name: mutate(as_bytes(members[name]), rng)})


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", SAMPLES)
def test_a_mutated_export_gives_rows_or_a_clear_error(tmp_path, kind):
    rng = random.Random(kind)
    messages = []
    for _ in range(ROUNDS):
        try:
            _, items = read(tmp_path, mutate_file_or_member(SAMPLES[kind], rng))
        except InputError as error:
            messages.append(str(error))
            continue
        assert all(isinstance(item, Item) for item in items)
        cells = [cell for item in items if isinstance(item, Row) for cell in item.cells.values()]
        assert all(cell.encode().decode() == cell for cell in cells)
    assert all("export.dat" in message for message in messages)
