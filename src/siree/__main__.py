from siree.cli.main import main

main()
