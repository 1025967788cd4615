package com.example.shop;

import org.springframework.data.jpa.repository.JpaRepository;

/** The catalogue. */
public interface ProductRepository extends JpaRepository<Product, Long> {}
