// Sends an invalid payload over TCP and over a WebSocket.
import { once } from 'node:events';
import { Controller, Module } from '@nestjs/common';
import { ClientTCP, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Json } from 'classwire';
import { JsonModule } from 'classwire/nest';
import { lastValueFrom } from 'rxjs';
import { WebSocket } from 'ws';
import { HOST, serve } from './serve.js';

class Order {
  @Json(Number, { required: true }) count: number;
}

@Controller()
class Patterns {
  @MessagePattern('order')
  order(@Payload() order: Order) {
    return order;
  }
}

@WebSocketGateway()
class Gateway {
  @SubscribeMessage('order')
  order(@MessageBody() order: Order) {
    return order;
  }
}

@Module({ imports: [JsonModule.forRoot()], controllers: [Patterns], providers: [Gateway] })
class App {}

serve(App, {}, async (app) => {
  app.useWebSocketAdapter(new WsAdapter(app.getHttpServer()));
  const microservice = app.connectMicroservice({ transport: Transport.TCP, options: { host: HOST, port: 0 } });
  await app.startAllMicroservices();
  return async (url) => {
    const client = new ClientTCP({ host: HOST, port: microservice.unwrap().address().port });
    const rpc = await lastValueFrom(client.send('order', {})).catch((error) => error);
    const socket = new WebSocket(url.replace('http', 'ws'));
    await once(socket, 'open');
    socket.send(JSON.stringify({ event: 'order', data: {} }));
    const [reply] = await once(socket, 'message');
    return { rpc, ws: JSON.parse(reply).data };
  };
});
