"""Delivery history: from an ERP's rows to one observation for each order line."""
