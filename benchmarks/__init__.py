"""Times siree beside its peers. See docs/performance.md."""
