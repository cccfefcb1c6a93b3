from sluice_pm import Data, EventLog, Table, analyser, converter


class Sizes(Data):
    type_id = "my-converter.Sizes"


@analyser(id="my-converter-sizes")
def sizes(log: EventLog) -> Sizes:
    """Lists the lengths of the variants."""
    return Sizes([len(variant.activities) for variant in log.variants()])


@converter(id="my-converter", examples=["read example.xes | my-converter-sizes | write sizes.csv"])
def my_converter(sizes: Sizes) -> Table:
    """Puts the lengths in a table, which every exporter of tables takes."""
    return Table({"events": size} for size in sizes.data)
