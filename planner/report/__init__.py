"""Plans and advice as sentences, notices, tables and downloads."""
