def main():
    names, balances, overdrawn = ["ada", "bo", "cyd", "dev", "eli", "fay", "gus"], {}, 0
    for number in range(280000):
        line = names[number % 7] + "," + names[number * 3 % 5] + "," + str(number * 17 % 500)
        payer, payee, text = line.split(",")
        amount = int(text)
        balances[payer] = balances.get(payer, 0) - amount
        balances[payee] = balances.get(payee, 0) + amount
        if balances[payer] < 0 and payer.upper()[0] != "G":
            overdrawn += 1
    print(overdrawn + balances["ada"])


main()
