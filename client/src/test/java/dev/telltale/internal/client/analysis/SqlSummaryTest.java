package dev.telltale.internal.client.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlSummaryTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
select p.id, p.name, p.price, p.stock from product p | select ... from product p
SELECT DISTINCT a, (select max(x) from t), b FROM u | SELECT DISTINCT ... FROM u
insert into item (name, price, stock, owner_id) values (?) | insert into item (...) values (?)
update item set name = ?, price = ?, stock = ? where id = ? | update item set ... where id = ?
select count(*) from item | select count(*) from item
select a_long_function_name(?, ?, ?) | select a_long_function_name(?, ?, ?)
""")
    void onlyALongListOfColumnsIsLeftOut(String statement, String summary) {
        assertThat(SqlSummary.of(statement)).isEqualTo(summary);
    }
}
