"""Networks and tables on their way out."""
