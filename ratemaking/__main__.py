from ratemaking.cli import main

raise SystemExit(main())
