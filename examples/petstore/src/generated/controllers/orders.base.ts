// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { Controller, Delete, Get, Post, type Awaitable } from 'openapi-scaffold';
import type {
  PlaceOrderRequest,
  PlaceOrderResponse,
  GetOrderRequest,
  GetOrderResponse,
  CancelOrderRequest,
  CancelOrderResponse,
} from '../types.js';

/** Customers' claims on pets */
@Controller({
  placeOrder: Post('/orders'),
  getOrder: Get('/orders/{orderId}'),
  cancelOrder: Delete('/orders/{orderId}'),
})
export abstract class OrdersControllerBase {
  /**
   * Reserve a pet
   *
   * `POST /orders`
   */
  abstract placeOrder(request: PlaceOrderRequest): Awaitable<PlaceOrderResponse>;

  /**
   * Find one order
   *
   * `GET /orders/{orderId}`
   */
  abstract getOrder(request: GetOrderRequest): Awaitable<GetOrderResponse>;

  /**
   * Cancel an order, which frees its pet
   *
   * `DELETE /orders/{orderId}`
   */
  abstract cancelOrder(request: CancelOrderRequest): Awaitable<CancelOrderResponse>;
}
