def main():
    text = ""
    for i in range(2500000):
        text += str(i % 100) + ","
    print(len(text))


main()
