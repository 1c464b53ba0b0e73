import {
  PetsControllerBase,
  type CreatePetRequest,
  type CreatePetResponse,
  type DeletePetRequest,
  type DeletePetResponse,
  type GetPetRequest,
  type GetPetResponse,
  type ListPetsRequest,
  type ListPetsResponse,
  type Pet,
  type ReplacePetRequest,
  type ReplacePetResponse,
} from '../generated/index.js';
import { petWith, store } from '../store.js';

export class PetsController extends PetsControllerBase {
  /** `GET /pets` */
  async listPets({ query }: ListPetsRequest): Promise<ListPetsResponse> {
    const { status, offset, limit } = query;
    const pets = [...store.pets.values()].filter((pet) => status === undefined || pet.status === status);
    return { status: 200, body: { items: pets.slice(offset, offset + limit), total: pets.length } };
  }

  /** `POST /pets` */
  async createPet({ body }: CreatePetRequest): Promise<CreatePetResponse> {
    const pet: Pet = { id: ++store.lastPetId, ...body, status: body.status ?? 'available' };
    store.pets.set(pet.id, pet);
    return { status: 201, body: pet };
  }

  /** `GET /pets/{petId}` */
  async getPet({ path }: GetPetRequest): Promise<GetPetResponse> {
    return { status: 200, body: petWith(path.petId) };
  }

  /** `PUT /pets/{petId}` */
  async replacePet({ path, body }: ReplacePetRequest): Promise<ReplacePetResponse> {
    const pet: Pet = { id: petWith(path.petId).id, ...body, status: body.status ?? 'available' };
    store.pets.set(pet.id, pet);
    return { status: 200, body: pet };
  }

  /** `DELETE /pets/{petId}` */
  async deletePet({ path }: DeletePetRequest): Promise<DeletePetResponse> {
    const { id } = petWith(path.petId);
    store.pets.delete(id);
    store.photos.delete(id);
    return { status: 204 };
  }
}
