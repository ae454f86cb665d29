def main():
    bodies = [{"x": 0.0, "speed": i * 0.5, "hits": 0} for i in range(100)]
    for _ in range(20000):
        for body in bodies:
            body["x"] = body["x"] + body["speed"]
            if body["x"] > 100.0:
                body["x"] = 0.0
                body["hits"] = body["hits"] + 1
    print(sum(body["hits"] for body in bodies))


main()
