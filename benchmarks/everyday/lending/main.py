class Out(Exception):
    pass


class Cache:
    def __init__(self, size, loader):
        self.entries, self.limit, self.hits, self.misses, self.loader = {}, size, 0, 0, loader

    def get(self, key):
        if key in self.entries:
            self.hits += 1
            value = self.entries.pop(key)
        else:
            self.misses += 1
            value = self.loader(key)
            if len(self.entries) >= self.limit:
                del self.entries[next(iter(self.entries))]
        self.entries[key] = value
        return value


class Book:
    def __init__(self, title, copies):
        self.title, self.copies, self.loans = title, copies, 0

    def lend(self):
        if self.copies == 0:
            raise Out(f"no copy of {self.title}")
        self.copies -= 1
        self.loans += 1

    def restock(self):
        self.copies += 1


class Catalogue:
    def __init__(self, n):
        self.books = {f"B{i}": Book(f"Volume {i}", 1 + i % 3) for i in range(n)}

    def find(self, key):
        return self.books[key]


catalogue = Catalogue(300)
cache = Cache(40, catalogue.find)
out, refused, x = [], 0, 3
for _ in range(250000):
    x = x * 48271 % 2147483647
    book = cache.get(f"B{(x % 300) * (x // 300 % 300) // 300}")
    try:
        book.lend()
        out.append(book)
    except Out:
        refused += 1
    if len(out) > 20:
        out.pop(0).restock()
busiest = max(book.loans for book in catalogue.books.values())
print(f"{cache.hits} hits, {cache.misses} misses, {refused} refused, busiest {busiest}")
