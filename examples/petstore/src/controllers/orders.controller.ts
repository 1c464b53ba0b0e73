import { randomUUID } from 'node:crypto';
import { NotFound } from 'openapi-scaffold';
import {
  OrdersControllerBase,
  type CancelOrderRequest,
  type CancelOrderResponse,
  type GetOrderRequest,
  type GetOrderResponse,
  type PlaceOrderRequest,
  type PlaceOrderResponse,
} from '../generated/index.js';
import { petWith, store } from '../store.js';

export class OrdersController extends OrdersControllerBase {
  /** `POST /orders` */
  async placeOrder({ body }: PlaceOrderRequest): Promise<PlaceOrderResponse> {
    const pet = petWith(body.petId);
    if (pet.status !== 'available') {
      return { status: 409, body: { status: 409, message: `${pet.name} is ${pet.status}` } };
    }
    pet.status = 'reserved';
    const order = { id: randomUUID(), petId: pet.id, placedAt: new Date().toISOString() };
    store.orders.set(order.id, { ...order, email: body.email });
    return { status: 201, body: order };
  }

  /** `GET /orders/{orderId}` */
  async getOrder({ path }: GetOrderRequest): Promise<GetOrderResponse> {
    const order = store.orders.get(path.orderId);
    if (!order) throw new NotFound('There is no such order');
    // `email` is writeOnly, so an answer that had it would not compile.
    return { status: 200, body: { id: order.id, petId: order.petId, placedAt: order.placedAt } };
  }

  /** `DELETE /orders/{orderId}` */
  async cancelOrder({ path }: CancelOrderRequest): Promise<CancelOrderResponse> {
    const order = store.orders.get(path.orderId);
    if (!order) throw new NotFound('There is no such order');
    store.orders.delete(order.id);
    const pet = store.pets.get(order.petId);
    if (pet?.status === 'reserved') pet.status = 'available';
    return { status: 204 };
  }
}
