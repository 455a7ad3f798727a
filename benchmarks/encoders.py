"""NYSIIS, Cologne and Daitch-Mokotoff against Apache commons-codec. It needs a JDK and Maven."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks.common import arguments, print_table, read_lines
from whoosh_phonetic import Cologne, DaitchMokotoff, Nysiis
from whoosh_phonetic.phonetics.digits import collapse_runs

PEER_PROGRAM = """
import java.nio.file.*;
import org.apache.commons.codec.language.*;

class Peer {
    public static void main(String[] args) throws Exception {
        var nysiis = new Nysiis(true);
        var uncut = new Nysiis(false);
        var cologne = new ColognePhonetic();
        var daitchMokotoff = new DaitchMokotoffSoundex();
        for (var name : Files.readAllLines(Path.of(args[0]))) {
            System.out.println(String.join(",", nysiis.encode(name), uncut.encode(name),
                cologne.encode(name), daitchMokotoff.soundex(name)));
        }
    }
}
"""


def spelled(pattern):
    return lambda name, _ours, _theirs: re.search(pattern, name)


NYSIIS_KINDS = {"The first letter is never removed": lambda _name, _ours, theirs: not theirs}
COLOGNE_KINDS = {
    "A vowel keeps like digits apart": lambda _name, ours, theirs: collapse_runs(ours) == theirs,
    "H does not keep like digits apart": spelled("[cg]h[cgk]|shc|tht|phf"),
}
DAITCH_MOKOTOFF_KINDS = {
    "UE before a vowel is not coded": spelled("ue[aeiou]"),
    "Like digits merge where two sounds meet": spelled("rrs|sst|[cgk]x|cck"),
}
#: In the order of the peer's columns: our encoder, and the ways in which the two differ.
COMPARISONS = {
    "nysiis": (Nysiis(), NYSIIS_KINDS),
    "nysiis, uncut": (Nysiis(length=32), NYSIIS_KINDS),
    "cologne": (Cologne(), COLOGNE_KINDS),
    "daitch-mokotoff": (DaitchMokotoff(), DAITCH_MOKOTOFF_KINDS),
}


def run_commons_codec(source, names_file, version="1.23.0"):
    """The lines that a Java program prints for a file of names."""
    with tempfile.TemporaryDirectory() as folder:
        artifact = f"commons-codec:commons-codec:{version}"
        fetch = ["dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={folder}"]
        subprocess.run(["mvn", "-q", "-B", *fetch], cwd=folder, check=True, stdout=sys.stderr)
        program = Path(folder, "Peer.java")
        program.write_text(source, encoding="utf-8")
        jar = next(Path(folder).glob("*.jar"))
        output = subprocess.check_output(["java", "-cp", jar, program, names_file], text=True)
    return output.splitlines()


def peer_columns(names_file, version):
    """For each of the comparisons, the codes that commons-codec gives each name."""
    lines = run_commons_codec(PEER_PROGRAM, names_file, version)
    return zip(*(line.split(",") for line in lines), strict=True)


def differences(encoder, kinds, names, peer_codes):
    """{kind: [(name, our codes, the peer's)]}. The order of a name's codes does not count."""
    found = defaultdict(list)
    for name, codes in zip(names, peer_codes, strict=True):
        ours, theirs = sorted(encoder.codes(name)), sorted(set(codes.split("|")) - {""})
        if ours != theirs:
            case = name, " ".join(ours), " ".join(theirs)
            fitting = (kind for kind, fits in kinds.items() if fits(*case))
            found[next(fitting, "Unexplained")].append(case)
    return found


def main():
    parser = arguments(__doc__)
    parser.add_argument("--release", default="1.23.0", help="the version of commons-codec")
    args = parser.parse_args()
    names_file = args.data / "english" / "surnames.txt"
    if missing := [program for program in ("java", "mvn") if not shutil.which(program)]:
        sys.exit(f"This benchmark runs commons-codec, and needs {' and '.join(missing)} on PATH.")
    names = read_lines(names_file)
    for title, peer_codes in zip(COMPARISONS, peer_columns(names_file, args.release), strict=True):
        found = differences(*COMPARISONS[title], names, peer_codes)
        print_table(
            f"{title}: {sum(map(len, found.values())):,} of {len(names):,} surnames differ",
            ["Kind", "Example", "Ours", "commons-codec", "Surnames"],
            [[kind, *cases[0], len(cases)] for kind, cases in found.items()],
        )
    most = max(len(DaitchMokotoff().codes(name)) for name in names)
    print(f"\nThe most Daitch-Mokotoff codes for one surname: {most}")


if __name__ == "__main__":
    main()
