"""Postings that are held as arrays say what Whoosh's own matchers do."""

import random

import pytest
from whoosh import fields, index

from whoosh_phonetic.storage.word_postings import ListedPostings, live_documents


@pytest.mark.parametrize("deleted", [[], [0, 127, 128, 300, 599]])
def test_counts_and_positions_across_blocks_segments_and_deletions(tmp_path, deleted):
    rng, words = random.Random(3), ["fern", "moss", "reed"]
    texts = [rng.choices(words, k=rng.randint(1, 6)) for _ in range(600)]
    ix = index.create_in(tmp_path, fields.Schema(text=fields.TEXT()))
    for some in (texts[:300], texts[300:]):
        writer = ix.writer()
        for text in some:
            writer.add_document(text=" ".join(text))
        writer.commit(merge=False)
    writer = ix.writer()
    for doc in deleted:
        writer.delete_document(doc)
    writer.commit(merge=False)

    with ix.reader() as reader:
        postings = ListedPostings(reader, "text", live_documents(reader))
        assert postings.among([*words, "rush"]) == set(words)
        for word in words:
            right, matcher = {}, reader.postings("text", word)
            while matcher.is_active():
                right[matcher.id()] = matcher.value_as("positions")
                matcher.next()
            docs, counts = postings.of(word)
            assert postings.positions(word, docs) == right
            assert postings.positions(word, docs[::7]) == dict(list(right.items())[::7])
            assert counts.tolist() == list(map(len, right.values()))
