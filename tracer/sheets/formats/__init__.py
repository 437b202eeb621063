"""One module for each kind of file, each giving lines without markup."""
