"""Loaded grids, shared by the threads of a process."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock

from .grid import Grid


class GridCache:
    """Drops the grids that have been unused longest once they pass `most_bytes` together."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._grids: OrderedDict[Hashable, Grid] = OrderedDict()
        self._lock = Lock()
        # Loads take turns, which bounds their memory, and do not hold up what is cached.
        self._loading = Lock()

    def get(self, key: Hashable, load: Callable[[], Grid]) -> Grid:
        if grid := self._cached(key):
            return grid
        with self._loading:
            return self._cached(key) or self._keep(key, load())

    def _cached(self, key: Hashable) -> Grid | None:
        with self._lock:
            if key in self._grids:
                self._grids.move_to_end(key)
            return self._grids.get(key)

    def _keep(self, key: Hashable, grid: Grid) -> Grid:
        with self._lock:
            self._grids[key] = grid
            size = sum(map(self._size, self._grids.values()))
            while size > self._most_bytes:
                size -= self._size(self._grids.popitem(last=False)[1])
        return grid

    def _size(self, grid: Grid) -> int:
        # A tiny grid still holds a coordinate system, so no more than a thousand are kept.
        return max(grid.heights.nbytes, self._most_bytes // 1000)


GRIDS = GridCache(200_000_000)
