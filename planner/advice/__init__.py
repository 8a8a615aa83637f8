"""From a plan to what a change is worth: hurrying, a steadier supplier, another date."""
