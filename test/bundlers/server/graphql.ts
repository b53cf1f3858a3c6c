// The hidden property has another name in the schema, which only GraphQL's own metadata tells.
import { ApolloDriver } from '@nestjs/apollo';
import { Module } from '@nestjs/common';
import { Field, GraphQLModule, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { Json } from 'classwire';
import { JsonModule } from 'classwire/nest';
import { serve } from './serve.js';

@ObjectType('User')
class User {
  @Field() @Json(String) name: string;
  @Field({ name: 'pin', nullable: true }) @Json(String, { writeOnly: true }) password: string;
}

@Resolver()
class Users {
  @Query(() => User)
  user() {
    return { name: 'Ada', password: 'secret' };
  }
}

const graphql = GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true });

@Module({ imports: [JsonModule.forRoot(), graphql], providers: [Users] })
class App {}

serve(App, { graphql: { query: '{ user { name pin } }' } });
