seed = 11


def rand(n):
    global seed
    seed = seed * 16807 % 2147483647
    return seed % n


class Account:
    def __init__(self, opening):
        self.balance, self.entries = opening, 0

    def record(self, amount):
        self.balance += amount
        self.entries += 1

    def deposit(self, amount):
        self.record(amount)

    def withdraw(self, amount):
        if amount > self.balance:
            return False
        self.record(-amount)
        return True

    def transfer(self, other, amount):
        if self.withdraw(amount):
            other.deposit(amount)


class Savings(Account):
    def deposit(self, amount):
        super().deposit(amount + amount // 50)


def main():
    accounts = [(Account if i % 4 else Savings)(rand(500)) for i in range(1000)]
    for _ in range(300000):
        accounts[rand(1000)].transfer(accounts[rand(1000)], rand(200))
    print(sum(account.balance for account in accounts), sum(account.entries for account in accounts))


main()
