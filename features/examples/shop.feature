Feature: Shop
  Two SQL models turn raw customers, orders and payments into an orders and a customers table.

  Rule: Each model is right on a case small enough to work out by hand

    Scenario: An order's payments are summed by method, in dollars
      Given the table "raw_orders":
        | id | user_id | order_date | status    |
        | 1  | 7       | 2024-01-05 | completed |
        | 2  | 7       | 2024-02-01 | placed    |
      And the table "raw_payments":
        | id | order_id | payment_method | amount |
        | 1  | 1        | credit_card    | 1050   |
        | 2  | 1        | credit_card    | 200    |
        | 3  | 1        | coupon         | 500    |
      When I run the SQL "fixtures/shop/orders.sql"
      Then it has exactly the rows:
        | order_id | card  | coupon | total |
        | 1        | 12.50 | 5      | 17.50 |
        | 2        | 0     | 0      | 0     |

    Scenario: A customer with no order is kept
      Given the table "raw_customers":
        | id | first_name | last_name |
        | 7  | Ann        | A.        |
        | 8  | Bob        | B.        |
      And the table "orders":
        | order_id | customer_id | order_date | total |
        | 1        | 7           | 2024-01-05 | 17.50 |
        | 2        | 7           | 2024-02-01 | 4     |
      When I run the SQL "fixtures/shop/customers.sql"
      Then it has exactly the rows:
        | customer_id | first_order | last_order | order_count | spent |
        | 7           | 2024-01-05  | 2024-02-01 | 2           | 21.50 |
        | 8           |             |            | 0           | 0     |

  Rule: The models' output stays the same

    Background:
      Given the table "raw_customers" from "fixtures/shop/raw_customers.csv"
      And the table "raw_orders" from "fixtures/shop/raw_orders.csv"
      And the table "raw_payments" from "fixtures/shop/raw_payments.csv"
      When I run the SQL "fixtures/shop/orders.sql"
      And I call it "orders"

    Scenario: Orders
      Then it meets the contract "fixtures/shop/orders.feature"
      And it matches the golden "shop/orders" by "order_id"

    Scenario: Customers
      When I run the SQL "fixtures/shop/customers.sql"
      Then it has as many rows as "raw_customers"
      And "first_order" is at most the column "last_order"
      And it matches the golden "shop/customers" by "customer_id"

  Rule: The models give the known figures for dbt Labs' Jaffle Shop data

    @real-data
    Scenario: Payments total 1672 dollars, and 62 of 100 customers have orders
      Given the table "raw_customers" from "${ROWPROOF_REAL_DATA}/jaffle_shop/raw_customers.csv"
      And the table "raw_orders" from "${ROWPROOF_REAL_DATA}/jaffle_shop/raw_orders.csv"
      And the table "raw_payments" from "${ROWPROOF_REAL_DATA}/jaffle_shop/raw_payments.csv"
      When I run the SQL "fixtures/shop/orders.sql"
      And I call it "orders"
      Then it meets the contract "fixtures/shop/orders.feature"
      And the sum of "total" is 1672
      And the sum of "card" is 871
      And the sum of "transfer" is 411
      And the sum of "gift_card" is 205
      And the sum of "coupon" is 185
      When I run the SQL "fixtures/shop/customers.sql"
      Then it has 100 rows
      And it has 62 rows where "order_count" is above 0
      And the sum of "spent" is 1672
