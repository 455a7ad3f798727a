"""What each command does. A docstring here is the command's help."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from whoosh_phonetic._support.atomic_files import replacing
from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.catalogue.claiming import index_files
from whoosh_phonetic.catalogue.columns import ROLES
from whoosh_phonetic.catalogue.indexing import Mode
from whoosh_phonetic.catalogue.matching import lists
from whoosh_phonetic.catalogue.places import is_url, masked, without_password
from whoosh_phonetic.catalogue.records import Report
from whoosh_phonetic.cli.printing import counted, print_answer, print_facets, progress, say
from whoosh_phonetic.phonetics.blurring import blur
from whoosh_phonetic.phonetics.registry import get_encoder
from whoosh_phonetic.phonetics.words import has_greek_or_thai
from whoosh_phonetic.planning.syntax import check_query
from whoosh_phonetic.taxa.dictionary import NameDictionary

Command = Callable[[Namespace], int]


def run_index(args: Namespace) -> int:
    """Index catalogue files. An index already in DIR is replaced, unless told otherwise."""
    report = _report()
    with _build(args, args.files, args.to, args.mode or "replace", report) as catalogue:
        assert catalogue.summary is not None
        indexed, replaced, total = catalogue.summary
    summary = [f"Indexed {counted(indexed, 'record')} in {without_password(args.to)}"]
    summary += [f"replaced {replaced:,}"] if replaced else []
    summary += [f"deleted {report.deleted:,}"] if report.deleted else []
    summary += [f"passed over {count:,} {kind}" for kind, count in report.passed_over.items()]
    summary += [f"skipped {report.damaged:,} damaged"] if report.damaged else []
    summary += [f"it now has {total:,}"] if total != indexed else []
    print("; ".join(summary) + ".")
    return _status(report)


def run_delete(args: Namespace) -> int:
    """Delete records from an index, by their ids."""
    with Catalogue.open(args.folder) as catalogue:
        for missing in [each for each in args.ids if catalogue.get(each) is None]:
            say(f"No record has the id {missing}")
        deleted = counted(catalogue.delete(args.ids), "record")
    print(f"Deleted {deleted} from {without_password(args.folder)}.")
    return 0


def run_upgrade(args: Namespace) -> int:
    """Give an index from an earlier release today's fields, from the records that it stores."""
    with Catalogue.open(args.folder) as catalogue:
        shown = without_password(args.folder)
        print(f"Upgraded {shown}." if catalogue.upgrade() else f"{shown} is up to date.")
    return 0


def run_search(args: Namespace) -> int:
    """Search for words, authors and scientific names, however they are spelled."""
    report, query = _report(), " ".join(args.query)
    check_query(query)
    offset = (args.page - 1) * args.limit if args.offset is None else args.offset
    options = {"rank": args.rank, "min_score": args.min_score, "model": _model(args)}
    filters = {name: [v for n, v in args.filter if n == name] for name, _ in args.filter}
    options |= {"filters": filters, "sort": args.sort, "facets": args.facets}
    with _open_source(args, report) as catalogue:
        answer = catalogue.search(query, args.limit, offset, **options)
    print_answer(answer, offset, args.limit, as_json=args.json, explain=args.explain)
    if args.facets:
        print_facets(answer, as_json=args.json)
    return _status(report)


def run_match(args: Namespace) -> int:
    """Match each name of a list or table, and write CSV."""
    report = Report(say)
    _refuse_to_overwrite(args.output, args.source, args.names_file, args.model, args.dictionary)
    model = _model(args)
    if args.output and args.output.suffix.lower() in (".xlsx", ".xls"):
        raise InputError(f"{args.output}: the output is CSV, so name it .csv")
    header, queries = lists.read_queries(args.names_file, args.column, report, args.encoding)
    options = {"rank": args.rank, "min_score": args.min_score, "model": model}
    with _open_source(args, report) as catalogue:
        verdicts = catalogue.match_all(queries, min_confidence=args.min_confidence, **options)
        if args.output:
            rows = zip(progress(queries, "names"), verdicts, strict=True)
            # Without a byte-order mark, Excel misreads UTF-8.
            with replacing(args.output, "utf-8-sig") as file:
                counts = lists.write_matches(header, rows, file)
        else:
            counts = lists.write_matches(header, zip(queries, verdicts, strict=True), sys.stdout)
    say(", ".join(f"{count:,} {status}" for status, count in counts.items()))
    return _status(report)


def run_serve(args: Namespace) -> int:
    """Serve a search page, list matching, and reconciliation for OpenRefine."""
    from whoosh_phonetic.web import create_app, server  # Only the web extra has their imports.

    def announce(url: str) -> None:
        say(f"Serving at {url} (for OpenRefine: {url}reconcile). Ctrl-C stops it.")

    report = _report()
    options = {"rank": args.rank, "min_score": args.min_score, "model": _model(args)}
    with _open_source(args, report) as catalogue:
        app = create_app(
            catalogue, site_name=args.site_name, min_confidence=args.min_confidence, **options
        )
        server.serve(app, args.host, args.port, announce)
    return _status(report)


def run_train(args: Namespace) -> int:
    """Learn a speller from corrected queries."""
    from whoosh_phonetic.catalogue import learning  # Its imports would slow every other command.

    report = Report(say)
    _refuse_to_overwrite(args.to, args.pairs, args.words)
    if args.to.is_file() and args.to.suffix.lower() != ".json":
        raise InputError(f"{args.to} exists and is not a model: write to a .json file")
    pairs = learning.read_pairs(args.pairs, args.unit, report, args.encoding)
    words = learning.read_word_counts(args.words, report, args.encoding) if args.words else None
    options = {"unit": args.unit, "seed": args.seed, "progress": sys.stderr.isatty()}
    if trial := learning.try_on_part(pairs, words, **options):
        accuracy = f"top-1 {trial.first:.1%}, top-5 {trial.within_five:.1%}"
        print(f"On {counted(trial.pairs, 'pair')} set aside: {accuracy}.")
    else:
        print("There are too few pairs to set any aside, so accuracy was not measured.")
    model = learning.train(pairs, words, **options)
    model.save(args.to)
    rules = counted(len(model.rules), "rule")
    print(f"Wrote {rules} from all {counted(len(pairs), 'pair')} to {args.to}.")
    return _status(report)


def run_encode(args: Namespace) -> int:
    """Print each word's phonetic code."""
    encoder = get_encoder(args.encoder)
    for word in " ".join(args.words).split():
        codes = encoder.codes(word)
        shown = [part for code in codes for part in blur(code)] if args.blur else codes
        print(f"{word}\t{' '.join(shown)}")
        if not codes and has_greek_or_thai(word):
            say(f"{args.encoder} has no code for {word}: try --encoder by-script")
    return 0


def _report() -> Report:
    return Report(say, partial(progress, unit="records"))


def _model(args: Namespace) -> Any:
    if not args.model:
        return None
    from whoosh_phonetic.rules import RuleModel

    return RuleModel.load(args.model)


def _build(
    args: Namespace, paths: list[Path], to: Path | str, mode: Mode, report: Report
) -> Catalogue:
    names = None
    if args.dictionary:
        _, listed = lists.read_queries(args.dictionary, None, report)
        names = NameDictionary(query.name for query in listed)
    columns = {role: getattr(args, role) or () for role in ROLES}
    return Catalogue.build(
        paths, to, mode=mode, columns=columns, encoding=args.encoding, names=names, report=report
    )


@contextmanager
def _open_source(args: Namespace, report: Report) -> Iterator[Catalogue]:
    if not (is_url(args.source) or args.source.exists()):
        raise InputError(f"{masked(str(args.source))}: no such index folder or file")
    if is_url(args.source) or args.source.is_dir():
        with Catalogue.open(args.source) as catalogue:
            if catalogue.is_outdated:
                shown = without_password(args.source)
                say(f"To search every field, run: whoosh-phonetic upgrade {shown}")
            yield catalogue
    else:
        with (
            TemporaryDirectory() as scratch,
            _build(args, [args.source], Path(scratch), "replace", report) as catalogue,
        ):
            yield catalogue
    if report.damaged:
        say(f"Skipped {counted(report.damaged, 'damaged record')}.")


def _refuse_to_overwrite(output: Path | None, *inputs: Path | str | None) -> None:
    if output is None:
        return
    if output.is_dir():
        raise InputError(f"{output} is a folder: name a file to write")
    if not output.parent.is_dir():
        raise InputError(f"{output.parent}: no such folder")
    for given in [each for each in inputs if isinstance(each, Path)] if output.is_file() else ():
        for path in index_files(given) if given.is_dir() else [given]:
            if path.exists() and path.samefile(output):
                raise InputError(f"{output} is an input file: write to another")


def _status(report: Report) -> int:
    return 1 if report.damaged else 0
