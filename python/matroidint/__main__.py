import sys

from matroidint._cli import main

sys.exit(main())
