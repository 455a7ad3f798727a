import sys

from whoosh_phonetic.cli import main

if __name__ == "__main__":
    sys.exit(main())
