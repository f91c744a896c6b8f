"""Studies: strategies or measures, compared on several networks as some settings vary."""
