"""The inventory in the screening page's document."""

from functools import lru_cache

from seismolab.core.uploads import Upload
from seismolab.studies.screening.inventory_file import Inventory, read_inventory

INVENTORY = "inventory"


@lru_cache(maxsize=4)
def inventory_of(upload: Upload) -> Inventory:
    name, data = upload.files[0]
    return read_inventory(data, name, encoding=upload.answers_for().get("encoding"))
