from proxcov.cli import main

main()
