import sys

from whoosh_phonetic.cli import main

sys.exit(main())
