"""The command line. Exit status: 0 done, 1 done but damaged records were skipped, 2 failed."""

import gc
import io
import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.places import without_password
from whoosh_phonetic.catalogue.store import StoreError
from whoosh_phonetic.cli.arguments import build_parser
from whoosh_phonetic.cli.printing import say
from whoosh_phonetic.index_format import IndexFormatError

#: At Python's 700, a tenth of a run goes on looking for cycles, of which it makes few.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_FAILED = 2
# A shell reports 128 and the number of the signal that ended a program. SIGPIPE's is 13.
_SIGNALLED, _PIPE_CLOSED = 128, 141


def main(argv: Sequence[str] | None = None) -> int:
    warnings.filterwarnings("ignore", category=SyntaxWarning)  # Whoosh 2.7.4 has several.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.stderr = sys.stderr or io.StringIO()  # as under `2>&-`
    if sys.stdout is None:
        return _fail("standard output is closed")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Piped output is data, and must not depend on the console's code page.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    try:
        args = build_parser().parse_args(argv)
        with _stopping_as_on_ctrl_c():
            status: int = args.run(args)
        sys.stdout.flush()
    except (InputError, IndexFormatError, ImportError, StoreError) as error:
        return _fail(str(error))
    except OSError as error:
        if isinstance(error, BrokenPipeError) and not error.filename:  # as under `| head`
            return _fail("", _PIPE_CLOSED)
        # From Python 3.13, each file that was left open repeats the error as it is dropped.
        sys.unraisablehook = partial(_unless_os_error, sys.unraisablehook)
        return _fail(f"{error.filename or 'cannot go on'}: {error.strerror or error}")
    except KeyboardInterrupt as error:
        return _fail("interrupted", _SIGNALLED + (error.args or [signal.SIGINT])[0])
    except Exception as error:  # Python would exit with 1, which means "done".
        if sys.flags.dev_mode:
            sys.stderr.writelines(map(without_password, traceback.format_exception(error)))
        return _fail(f"unexpected {error!r}. Set PYTHONDEVMODE=1 to see where it arose.")
    return status


@contextmanager
def _stopping_as_on_ctrl_c() -> Iterator[None]:
    """Left alone, these signals end Python before it removes its temporary files."""

    def stop(number: int, _: object) -> None:
        for each in taken:  # `timeout` sends two, and the second would cut the tidying short.
            signal.signal(each, signal.SIG_IGN)
        raise KeyboardInterrupt(number)

    is_main = threading.current_thread() is threading.main_thread()
    ending = [each for each in signal.Signals if is_main and each.name in ("SIGTERM", "SIGHUP")]
    taken = [each for each in ending if signal.getsignal(each) == signal.SIG_DFL]  # not under nohup
    for each in taken:
        signal.signal(each, stop)
    try:
        yield
    finally:
        for each in taken:
            signal.signal(each, signal.SIG_DFL)


def _unless_os_error(report: Callable[[Any], object], unraisable: Any) -> None:
    if not isinstance(unraisable.exc_value, OSError):
        report(unraisable)


def _fail(message: str, status: int = _FAILED) -> int:
    if message:
        with suppress(OSError):
            say(f"whoosh-phonetic: {without_password(message)}")
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it exits, and change the status.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return status
