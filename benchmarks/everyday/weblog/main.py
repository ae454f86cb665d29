import re
from collections import Counter, defaultdict

PAGES = ["index.html", "about.html", "shop/cart", "shop/item", "blog/2024", "blog/feed"]
seed = 23


def rand(n):
    global seed
    seed = seed * 16807 % 2147483647
    return seed % n


def entry():
    visit = f"10.0.{rand(4)}.{rand(50)} - [{rand(24):02d}:{rand(60):02d}]"
    return f'{visit} "GET /{PAGES[rand(6)]}?id={rand(999)}" {200 if rand(10) else 404} {rand(5000)}\n'


def main():
    log = "".join(entry() for _ in range(50000))
    hits, traffic, words, missing = Counter(), Counter(), Counter(), defaultdict(list)
    for line in log.splitlines():
        if match := re.search(r'^(\S+) - \[([\d:]+)\] "GET (\S+)" (\d+) (\d+)$', line):
            host, time, url, status, size = match.groups()
            hour, minute = map(int, time.split(":"))
            page = re.sub(r"\?.*", "", url)
            hits[page] += 1
            traffic[host] += int(size)
            if status == "404":
                missing[hour].append(minute)
            for word in re.findall("[a-z]+", page):
                words[word.title()] += 1
    for page, count in hits.most_common():
        print(f"{page:<12} {count:6d}")
    print(*traffic.most_common(1)[0], len(missing[7]), words["Shop"])


main()
