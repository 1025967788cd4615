package dev.telltale.internal.agent.ready.http;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpAddressesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://bob:p@ss@shop_1:8443/a;x=1/b;jsessionid=2?q=3#f | https://shop_1:8443/a/b
            http://[::1]:80?mail=a@b.c/d                            | http://[::1]:80
            http://shop/@ann/posts                                  | http://shop/@ann/posts
            http://shop;jsessionid=1                                | http://shop
            """)
    void anAddressLosesWhatMayBeSecret(String address, String shown) {
        assertThat(HttpAddresses.url(address)).isEqualTo(shown);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /orders/42/lines/7/                          | /orders/{id}/lines/{id}/
            /users/3f2b8c1e-9d4a-4b6f-8a1c-2e7d5f9b0c3a  | /users/{id}
            /commits/ab4efd7                             | /commits/{id}
            /customers/c-17/invoices/INV2024001.pdf      | /customers/{id}/invoices/{id}.pdf
            /users/ann%40example.com                     | /users/{id}
            /days/2024-01-31                             | /days/{id}
            """)
    void idsAreTakenOutOfARoute(String path, String route) {
        assertThat(HttpAddresses.route(path)).isEqualTo(route);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/", "//", "/api/v2/oauth2/sha256", "/feed/facade.html", "/%E6%9D%B1%E4%BA%AC", "/a%"})
    void namesStayInARoute(String path) {
        assertThat(HttpAddresses.route(path)).isEqualTo(path);
    }
}
