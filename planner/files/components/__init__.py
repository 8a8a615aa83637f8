"""Bills of materials: from a CAD export, a distributor's cart or a hand-made sheet."""
